// The campfire as others feel it: its light, and its plume of hot air.
import package::lib::math::square;

/// False where there is no fire.
override HAS_FIRE: bool = false;

struct Fire {
  /// The middle of its bed, and of its flames as they flicker, from the eye.
  hearth: vec3f,
  flames: vec3f,
  /// What a white surface gives back when it faces the flames from close by.
  color: vec3f,
  /// Metres that the plume leans for each metre up.
  lean: vec2f,
  /// The middles of the logs to sit on, from the eye. They lie square to the fire.
  seats: array<vec4f, 2>,
}

var<uniform> fire: Fire;

/// In metres: within this range its light hardly falls off.
const FLAMES_RADIUS = 0.9;
/// The plume's radius at the ground, its widening for each metre up, and the height at which it has half its heat.
const PLUME = vec3f(0.6, 0.16, 3.0);
/// In m/s, at a heat of 1.
const FIRE_UPDRAUGHT = 7.0;
/// The heat at which a flake has melted away.
const MELTING_HEAT = 0.55;

fn fireShare(position: vec3f) -> f32 {
  let offset = position - fire.flames;
  return 1.0 / (1.0 + dot(offset, offset) / square(FLAMES_RADIUS));
}

/// From 0 to 1.
fn heatAt(position: vec3f) -> f32 {
  if !HAS_FIRE {
    return 0.0;
  }
  let offset = position - fire.hearth;
  let height = max(offset.y, 0.0);
  let across = (offset.xz - fire.lean * height) / (PLUME.x + PLUME.y * height);
  return exp(-dot(across, across)) / (1.0 + height / PLUME.z);
}
