// Draws the boughs of near firs into some of each pixel's four samples. It is a shader of its own because writing
// a sample mask costs a phone its early depth test.
import package::meshes::frond::{frondCorner, frondPixel};
import package::meshes::plant::PlantPoint;

/// The target has no alpha channel for alpha-to-coverage, so the shader writes the mask itself.
struct MaskedPixel {
  @location(0) radiance: vec4f,
  @builtin(sample_mask) samples: u32,
}

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> PlantPoint {
  return frondCorner(instanceIndex, vertexIndex);
}

@fragment
fn fragment(point: PlantPoint, @builtin(front_facing) front: bool) -> MaskedPixel {
  let pixel = frondPixel(point, front, 0.0);
  let covered = u32(4.0 * pixel.cover + 0.5);
  return MaskedPixel(pixel.surface.radiance, (1u << covered) - 1u);
}
