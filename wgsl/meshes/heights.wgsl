// Draws a mesh into a map of heights, for the snow that lies on it. Instance 1 is foliage.
import package::lying::mapping::{isMapped, mappedPosition, mapping, wallShareAt};
import package::meshes::mesh::vertices;
import package::meshes::texture::textureColor;

struct MappedMesh {
  /// A rotation; and where its origin is, in metres from the map's corner and base.
  worldFromMesh: mat3x3f,
  origin: vec3f,
  /// Only where a vertex's `snow` is at least this does the mesh hold any.
  leastSnow: f32,
}

struct HeightPoint {
  @builtin(position) pixel: vec4f,
  @location(0) uv: vec2f,
  @location(1) height: f32,
  @location(2) upward: f32,
  @location(3) snow: f32,
  @location(4) wallShare: f32,
  /// -1 on foliage, which carries no blanket and is stored as a negative height; else 1.
  @location(5) sign: f32,
}

var<uniform> mappedMesh: MappedMesh;

@vertex
fn vertex(@builtin(instance_index) instance: u32, @builtin(vertex_index) index: u32) -> HeightPoint {
  let corner = vertices[index];
  let position = mappedMesh.origin + mappedMesh.worldFromMesh * corner.position;
  let normal = mappedMesh.worldFromMesh * corner.normal;
  let at = position.xz / mapping.texel;
  let pixel = mappedPosition(at, position.y, normal);
  let wallShare = wallShareAt(at, position.y);
  let heightSign = select(1.0, -1.0, instance == 1u);
  return HeightPoint(pixel, corner.uv, position.y, normal.y, corner.snow, wallShare, heightSign);
}

@fragment
fn fragment(point: HeightPoint) -> @location(0) vec4f {
  let slope = length(vec2f(dpdx(point.height), dpdy(point.height))) / mapping.texel;
  // Discards the texture's holes.
  _ = textureColor(point.uv);
  let isShown = isMapped(point.pixel.xy, point.height, slope, point.upward, point.wallShare);
  if point.snow < mappedMesh.leastSnow || !isShown {
    discard;
  }
  return vec4f(point.height * sign(point.sign));
}
