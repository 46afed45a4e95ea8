// Far woods, as the land shows them: the mean of their shadows, and farther off of their crowns too.
import package::ground::baked::Baked;
import package::ground::clipmap::clipmap;
import package::ground::maps::{FAR, Footprint};
import package::ground::snow::{daylightOn, snowMaterial, Surface};
import package::lib::math::ramp;
import package::lib::place::UNITS_PER_METRE;
import package::world::daylight::daylight;
import package::world::woods::{groveAt, mergedAt, STEEPEST_WOODED, stockingOf};

/// The share of its cell that a tree hides, from above and from the side.
const CROWN = vec2f(0.13, 0.2);
/// Metres over which the shadow maps give way, and the pixel over which small groves do.
const MAPS_END = vec2f(200.0, 300.0);
const GROVES_END = vec2f(20.0, 70.0);
/// A crown's albedo, bare and laden; and the shares of the sun and of the sky that its boughs see.
const BARE_CROWN = vec3f(0.05, 0.09, 0.065);
const LADEN_CROWN = vec3f(0.2, 0.24, 0.23);
const IN_CROWN = vec2f(0.55, 0.8);

/// The chance that a cell holds a tree.
fn woodsOver(position: vec3f, footprint: Footprint, normal: vec3f) -> f32 {
  if !FAR {
    return 0.0;
  }
  let grove = groveAt(clipmap.eye + vec2i(position.xz * UNITS_PER_METRE), 1.0 - ramp(GROVES_END, footprint.width));
  return stockingOf(grove, position.y) * ramp(STEEPEST_WOODED + vec2f(-0.03, 0.03), normal.y);
}

/// The share of the ground that is open along a ray, given the sine of its angle to that.
fn gapsAmong(stocking: f32, sine: f32) -> f32 {
  return exp(-stocking * (CROWN.x + CROWN.y * (1.0 - sine) / max(sine, 0.02)));
}

fn sunThroughWoods(stocking: f32, range: f32) -> f32 {
  if !FAR {
    return 1.0;
  }
  let unmapped = ramp(MAPS_END * max(1.0, snowMaterial.rippleRange / MAPS_END.x), range);
  return gapsAmong(stocking * unmapped, daylight.toSun.y);
}

/// A whole crown. `side` is from its trunk toward what is seen of it.
fn crownColor(side: vec3f, toEye: vec3f, sun: f32) -> vec3f {
  let surface = Surface(normalize(side + vec3f(0.0, 1.0, 0.0)), toEye, IN_CROWN.x * sun, IN_CROWN.y);
  return mix(BARE_CROWN, LADEN_CROWN, snowMaterial.laden) * daylightOn(surface);
}

fn seenThroughWoods(color: vec3f, stocking: f32, position: vec3f, baked: Baked) -> vec3f {
  if !FAR {
    return color;
  }
  let toEye = -normalize(position);
  let gaps = gapsAmong(stocking * mergedAt(length(position)), abs(dot(baked.normal, toEye)));
  return mix(crownColor(toEye, toEye, baked.sun), color, gaps);
}
