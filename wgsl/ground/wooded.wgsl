// Shades the terrain under far woods with the mean of their shadows and, farther off, the mean colour of their crowns.
import package::ground::baked::Baked;
import package::ground::clipmap::clipmap;
import package::ground::maps::{FAR, Footprint};
import package::ground::snow::{daylightOn, snowMaterial, Surface};
import package::lib::math::ramp;
import package::lib::place::UNITS_PER_METRE;
import package::world::daylight::daylight;
import package::world::woods::{groveAt, mergedAt, STEEPEST_WOODED, stockingOf};

/// The share of its cell that a tree hides, seen from above and from the side.
const CROWN_FROM_ABOVE = 0.13;
const CROWN_FROM_SIDE = 0.2;
/// Distances in metres over which the mean shadow takes over from the shadow maps.
const MAPS_END = vec2f(200.0, 300.0);
/// Widths of a pixel on the ground, in metres, over which small groves fade out.
const GROVES_END = vec2f(20.0, 70.0);
/// A crown's albedo, bare and laden with snow.
const BARE_CROWN = vec3f(0.05, 0.09, 0.065);
const LADEN_CROWN = vec3f(0.2, 0.24, 0.23);
/// The shares of the sun and of the sky that a crown's boughs see, on average.
const SUN_IN_CROWN = 0.55;
const SKY_IN_CROWN = 0.8;

/// The chance that a cell holds a tree.
fn woodsOver(position: vec3f, footprint: Footprint, normal: vec3f) -> f32 {
  if !FAR {
    return 0.0;
  }
  let grove = groveAt(clipmap.eye + vec2i(position.xz * UNITS_PER_METRE), 1.0 - ramp(GROVES_END, footprint.width));
  return stockingOf(grove, position.y) * ramp(STEEPEST_WOODED + vec2f(-0.03, 0.03), normal.y);
}

/// The share of the ground that shows between trees along a ray. `sine` is of the ray's angle to the ground.
fn gapsAmong(stocking: f32, sine: f32) -> f32 {
  return exp(-stocking * (CROWN_FROM_ABOVE + CROWN_FROM_SIDE * (1.0 - sine) / max(sine, 0.02)));
}

fn sunThroughWoods(stocking: f32, range: f32) -> f32 {
  if !FAR {
    return 1.0;
  }
  let unmapped = ramp(MAPS_END * max(1.0, snowMaterial.rippleRange / MAPS_END.x), range);
  return gapsAmong(stocking * unmapped, daylight.toSun.y);
}

/// The mean colour of a crown. `side` points from its trunk toward the part that is seen.
fn crownColor(side: vec3f, toEye: vec3f, sun: f32) -> vec3f {
  let surface = Surface(normalize(side + vec3f(0.0, 1.0, 0.0)), toEye, SUN_IN_CROWN * sun, SKY_IN_CROWN);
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
