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

/// Signed, since Apple's compiler can get an unsigned division by a constant wrong.
const VERTICES_PER_QUAD = 6;

/// The index of the quad that a vertex belongs to, in a triangle list with six vertices for each quad.
fn listedQuadOf(index: u32) -> u32 {
  return u32(i32(index) / VERTICES_PER_QUAD);
}

/// That vertex's corner of its quad. The six vertices take corners 0, 1, 2 and 1, 2, 3.
fn listedQuadCorner(index: u32) -> vec2f {
  let within = i32(index) % VERTICES_PER_QUAD;
  return quadCorner(u32(within - 2 * (within / 3)));
}
