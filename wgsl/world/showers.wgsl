// Snow that falls from clouds, in shafts that lean with the wind.
import package::lib::place::metresOf;

/// False where it snows everywhere.
override HAS_CLOUDS: bool = false;

struct Shower {
  /// The middle of the cloud's base, from the eye.
  base: vec3f,
  /// In metres; 0 ends the list.
  radius: f32,
  /// The place where the shaft meets the ground.
  foot: vec2i,
  /// Metres sideways for each metre down.
  lean: vec2f,
  /// The fraction of the snowfall's rate that falls from this cloud.
  @size(16) share: f32,
}

const MOST_SHOWERS = 8u;
/// In radii: a shaft is at full strength within this distance of its axis.
const SHAFT_CORE = 0.55;
/// In radii: a shaft fades in from this height above its cloud's base.
const SHAFT_START = 0.125;

var<uniform> showers: array<Shower, MOST_SHOWERS>;

/// A shaft's strength at an offset from its axis.
fn shaftProfile(offset: vec2f, radius: f32) -> f32 {
  return 1.0 - smoothstep(SHAFT_CORE, 1.0, length(offset) / radius);
}

fn withinShaft(shower: Shower, position: vec3f) -> f32 {
  let fallen = shower.base.y - position.y;
  let offset = position.xz - shower.base.xz - shower.lean * fallen;
  let started = saturate(1.0 + fallen / (SHAFT_START * shower.radius));
  return shower.share * shaftProfile(offset, shower.radius) * started;
}

/// How much of the snowfall there is in the air, at a position from the eye.
fn showerAt(position: vec3f) -> f32 {
  if !HAS_CLOUDS {
    return 1.0;
  }
  var sum = 0.0;
  for (var i = 0u; i < MOST_SHOWERS && showers[i].radius > 0.0; i++) {
    sum += withinShaft(showers[i], position);
  }
  return min(sum, 1.0);
}

/// The fraction of the snowfall's rate that reaches the ground at a place. It is 1 if there are no clouds.
/// src/core/spell.ts has the same function for the CPU.
fn shareAt(place: vec2i) -> f32 {
  var sum = f32(showers[0].radius == 0.0);
  for (var i = 0u; i < MOST_SHOWERS && showers[i].radius > 0.0; i++) {
    sum += showers[i].share * shaftProfile(metresOf(place - showers[i].foot), showers[i].radius);
  }
  return sum;
}
