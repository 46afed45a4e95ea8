// Draws the boughs of near firs into a target of one sample a pixel.
import package::lib::opaque::Opaque;
import package::meshes::frond::{frondCorner, frondPixel};
import package::meshes::plant::PlantPoint;

/// The alpha test's threshold: a pixel that is covered less than this is discarded.
const LEAST_COVER = 0.375;
/// Mip bias. Alpha-tested detail under two pixels wide would shimmer, and edge antialiasing could not mend that.
const BLUR = 0.75;

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> PlantPoint {
  return frondCorner(instanceIndex, vertexIndex);
}

@fragment
fn fragment(point: PlantPoint, @builtin(front_facing) front: bool) -> Opaque {
  let pixel = frondPixel(point, front, BLUR);
  if pixel.cover < LEAST_COVER {
    discard;
  }
  return pixel.surface;
}
