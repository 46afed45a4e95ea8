// Maps how much of the snowfall, and of the sky, gets past the scenery to the ground. Blending picks the channels.
import package::ground::relief::bareHeight;
import package::lib::math::heading;
import package::lib::place::{metresOf, UNITS_PER_METRE};
import package::lib::screen::ScreenPoint;
import package::lib::view::view;
import package::world::overhead::snowfallPastScenery;
import package::world::world::world;

/// Metres over which eddies blur the edge of a dry patch, and over which a roof hides the sky.
var<uniform> blurs: vec2f;

const SAMPLES = 24;
/// The golden angle, in turns, which spreads the samples evenly over a disc.
const GOLDEN_TURN = 0.381966;
/// In metres: a floor that lies on the ground keeps snow off it too, but not a speck that barely shows.
const CLEARANCE = 0.02;
/// The share of the sky's light that the snow around bounces in under a roof.
const BOUNCED_IN = 0.4;

@fragment
fn fragment(point: ScreenPoint) -> @location(0) vec4f {
  let place = world.shelterCenter + vec2i((point.uv - 0.5) * (UNITS_PER_METRE / world.shelterScale));
  let position = vec3f(metresOf(place - world.eye), bareHeight(place, 0.0) + CLEARANCE - view.eyeHeight).xzy;
  var open = vec2f();
  for (var i = 0; i < SAMPLES; i++) {
    let offset = vec3f(heading(GOLDEN_TURN * f32(i)) * sqrt((f32(i) + 0.5) / f32(SAMPLES)), 0.0).xzy;
    open += vec2f(snowfallPastScenery(position + offset * blurs.x), snowfallPastScenery(position + offset * blurs.y));
  }
  open /= f32(SAMPLES);
  return vec4f(open.xx, mix(BOUNCED_IN, 1.0, open.y), 1.0);
}
