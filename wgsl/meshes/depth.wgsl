// Draws meshes into a depth map: for a shadow, or for what is overhead.
import package::meshes::mesh::vertices;
import package::meshes::texture::textureColor;

struct DepthPoint {
  @builtin(position) pixel: vec4f,
  @location(0) uv: vec2f,
}

var<storage> clipFromMeshes: array<mat4x4f>;

@vertex
fn vertex(@builtin(instance_index) instance: u32, @builtin(vertex_index) index: u32) -> DepthPoint {
  return DepthPoint(clipFromMeshes[instance] * vec4f(vertices[index].position, 1.0), vertices[index].uv);
}

@fragment
fn fragment(point: DepthPoint) {
  // Discards the texture's holes.
  _ = textureColor(point.uv);
}
