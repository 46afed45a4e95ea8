// Draws the land into a map of heights, as a surface that carries no blanket: it has snow of its own.
import package::ground::relief::bareHeight;
import package::lib::place::UNITS_PER_METRE;
import package::lib::screen::ScreenPoint;
import package::lying::mapping::{isTooHigh, mappedDepthOf, mapping};

struct MappedLand {
  /// The place of the map's corner, and the height of its base in metres.
  corner: vec2i,
  base: f32,
}

struct LandHeight {
  @location(0) height: vec4f,
  @builtin(frag_depth) depth: f32,
}

var<uniform> mappedLand: MappedLand;

@fragment
fn fragment(point: ScreenPoint) -> LandHeight {
  let place = mappedLand.corner + vec2i(point.pixel.xy * (mapping.texel * UNITS_PER_METRE));
  let height = clamp(bareHeight(place, 0.0) - mappedLand.base, 1e-3, mapping.span);
  if isTooHigh(point.pixel.xy, height) {
    discard;
  }
  // A negative height marks a surface that carries no blanket.
  return LandHeight(vec4f(-height), mappedDepthOf(height));
}
