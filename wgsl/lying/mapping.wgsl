// For a host that draws its height maps with WGSL: projects and filters faces as a `HeightView` of
// src/snow/lying/host.ts asks.
import package::lying::piece::heightMaps;

struct Mapping {
  /// How many texels are drawn, and the texels by which a point moves for each metre of its height.
  texels: vec2f,
  slant: vec2f,
  /// A texel's side, in metres.
  texel: f32,
  /// Metres from the base to the ceiling.
  span: f32,
  /// In metres: see `under` in `Faces`.
  clearance: f32,
  /// In texels.
  wallWidth: f32,
  faces: u32,
}

var<uniform> mapping: Mapping;

/// The kinds of `faces`. The first three show only surfaces.
const TOP = 0u;
const UNDER = 1u;
const LOWEST = 2u;
const WALLS = 4u;

/// The steepest slope of a surface, as rise over run.
const STEEPEST_SURFACE = 2.2;
/// In metres: walls are drawn up to this height above the lowest surface.
const WALL_FOOT = 0.2;
/// A face is a wall if the y of its normal is less than this.
const WALL_NORMAL = 0.35;

fn mappedHeightAt(layer: i32, at: vec2f) -> f32 {
  return abs(textureLoad(heightMaps, vec2i(clamp(at, vec2f(), mapping.texels - 1.0)), layer, 0).r);
}

/// The value for the depth test, which keeps the least: the highest face, or for `LOWEST` the lowest.
fn mappedDepthOf(height: f32) -> f32 {
  return select(1.0 - height / mapping.span, height / mapping.span, mapping.faces == LOWEST);
}

/// A vertex's height above the lowest surface, over `WALL_FOOT`. `at` is in texels, and `height` is above the base.
fn wallShareAt(at: vec2f, height: f32) -> f32 {
  return (height - mappedHeightAt(2, at)) / WALL_FOOT;
}

/// A vertex in clip space. Walls are leaned inward, since a vertical face covers no texel when seen from above.
fn mappedPosition(at: vec2f, height: f32, normal: vec3f) -> vec4f {
  let lean = normal.xz * (mapping.wallWidth * wallShareAt(at, height));
  let share = (at - mapping.slant * height - lean) / mapping.texels;
  return vec4f(share * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), mappedDepthOf(height), 1.0);
}

/// For `UNDER`: whether a point is too high to count as under the surface in the maps' first layer.
fn isTooHigh(pixel: vec2f, height: f32) -> bool {
  let above = mappedHeightAt(0, pixel);
  return mapping.faces == UNDER && (above == 0.0 || height > above + mapping.clearance);
}

/// Whether a map shows a point of a mesh. `slope` is that of its face, and `upward` the upward part of its normal.
fn isMapped(pixel: vec2f, height: f32, slope: f32, upward: f32, wallShare: f32) -> bool {
  if mapping.faces > LOWEST {
    return mapping.faces != WALLS || (abs(upward) < WALL_NORMAL && abs(wallShare - 0.5) < 0.5);
  }
  // A face that is turned down is an underside, unless nothing is above it.
  let facesUp = upward > 0.0 || mapping.faces == TOP;
  return facesUp && slope <= STEEPEST_SURFACE && !isTooHigh(pixel, height);
}
