// The eddy behind a building, found from a map of the tops of meshes. Its shape is chosen by eye.
import package::lib::math::ramp;
import package::world::host::hostTopAt;
import package::world::world::world;

/// There are meshes, and a wind that is strong enough to leave an eddy behind them.
override HAS_LEE: bool = false;

/// The distances upwind, in metres, at which the height map is probed for a building.
const LEE_PROBES = vec4f(1.0, 2.5, 5.0, 9.0);
/// In metres. A taller building counts as this tall.
const TALLEST_LEE = 6.0;
/// Downwind, in heights of the building: its eddy is gone at the first, and at full strength up to the second.
const LEE_LENGTH = vec2f(3.5, 1.5);
/// Below its top, in the same unit: the slowing starts at the first, and is at full strength from the second.
const LEE_DEPTH = vec2f(-0.2, 0.7);
/// The share of the wind that the eddy takes away at the ground. Above 1, the air there flows back.
const LEE_DEFICIT = 1.25;
/// The upward speed of the air at each of `LEE_PROBES` from the wall, as a fraction of the wind's speed.
const LEE_RISING = vec4f(0.22, 0.08, -0.04, -0.1);

struct Lee {
  /// From 0 to 1.
  slowing: f32,
  /// As a share of the wind.
  rising: f32,
}

/// `position` is from the eye.
fn leeAt(position: vec3f) -> Lee {
  let ground = hostTopAt(position);
  let strength = length(world.leeward) * f32(position.y > ground);
  let upwind = -vec3f(world.leeward.x, 0.0, world.leeward.y) / max(length(world.leeward), 1e-6);
  var lee = Lee();
  // From far to near, so that the nearest building decides how the air rises.
  for (var probe = 3; probe >= 0; probe--) {
    let top = hostTopAt(position + upwind * LEE_PROBES[probe]);
    let height = clamp(top - ground, 1e-3, TALLEST_LEE);
    let below = clamp((top - position.y) / height, -1.0, 1.0);
    let share = strength * ramp(LEE_LENGTH, LEE_PROBES[probe] / height);
    lee.slowing = max(lee.slowing, share * ramp(LEE_DEPTH, below));
    lee.rising = mix(lee.rising, LEE_RISING[probe] * saturate(4.0 * below * (1.1 - below)), share);
  }
  return lee;
}

/// The wind at a position, given the wind `open` that would blow there with no building.
fn windInLee(open: vec3f, position: vec3f) -> vec3f {
  let lee = leeAt(position);
  return open * (1.0 - LEE_DEFICIT * lee.slowing) + vec3f(0.0, lee.rising * length(open), 0.0);
}
