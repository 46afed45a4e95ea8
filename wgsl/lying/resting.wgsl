// How much snow stays on a surface, by its slope and its breadth.
import package::lib::math::ramp;

/// Slopes as rise over run: no snow stays above 62°, and all of it stays up to 50°.
const SLIDING = vec2f(1.9, 1.2);
/// The greatest depth of snow on something narrow, over that thing's width.
const TALLEST_ON_NARROW = 0.55;

fn restingShareOn(slope: vec2f) -> f32 {
  return ramp(SLIDING, length(slope));
}
