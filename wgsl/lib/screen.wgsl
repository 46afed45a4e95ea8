// Geometry that needs no vertex buffer.

struct ScreenPoint {
  @builtin(position) pixel: vec4f,
  /// From 0 to 1, starting at the top left.
  @location(0) uv: vec2f,
}

/// A corner of the one triangle that covers the target, at the far plane.
fn screenCorner(index: u32) -> ScreenPoint {
  let uv = vec2f(f32(index & 1u), f32(index >> 1u)) * 2.0;
  return ScreenPoint(vec4f(uv * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0), uv);
}

/// A corner of the square from -1 to 1, in triangle strip order.
fn quadCorner(index: u32) -> vec2f {
  return vec2f(f32(index & 1u), f32((index >> 1u) & 1u)) * 2.0 - 1.0;
}

const VERTICES_PER_QUAD = 6u;

/// The same for a list of triangles, two a square.
fn listedQuadCorner(index: u32) -> vec2f {
  let within = index % VERTICES_PER_QUAD;
  return quadCorner(within - 2u * (within / 3u));
}
