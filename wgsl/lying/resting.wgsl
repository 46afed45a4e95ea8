// How much snow stays on a surface, by its slope and its breadth.
import package::lib::math::ramp;

/// The slopes from which no snow stays, and up to which all does: 62° and 50°.
const SLIDING = vec2f(1.9, 1.2);
/// On something narrow, snow stands at most this share as high as that is broad.
const TALLEST_ON_NARROW = 0.55;

fn restingShareOn(slope: vec2f) -> f32 {
  return ramp(SLIDING, length(slope));
}
