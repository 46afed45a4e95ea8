// Lighting by the list of point and spot lights. Results are the radiance of a matt white surface.
import package::lib::math::square;
import package::world::shadow::lightPastMeshes;
import package::world::world::{bulbAt, HAS_HOST, HAS_LIGHTS, Light, lightAt, world};

/// Above the real number of lights. Chromium guards a loop with a second counter unless its bound is a constant, and a
/// GPU's compiler would unroll a loop with a lower bound.
const LIGHT_LOOP_BOUND = 64u;
/// Light too faint to be worth looking up its shadow.
const FAINTEST = 0.001;
/// The fraction of a flake's brightness from the side that it scatters equally in all directions.
const EVEN_SHARE = 0.75;
/// The anisotropy of the rest, which goes mostly forward.
const FORWARDNESS = 0.78;

/// A spot light's angular falloff, from 0 to 1. `ray` is a unit vector from the light.
fn coneOf(light: Light, ray: vec3f) -> f32 {
  return square(saturate(dot(light.axis, ray) + light.coneOffset));
}

/// From 1 near a host's light to 0 at its reach, as glTF's `KHR_lights_punctual` and three.js have it.
fn withinReach(light: Light, rangeSquared: f32) -> f32 {
  if !HAS_HOST {
    return 1.0;
  }
  return square(saturate(1.0 - square(rangeSquared * light.inverseReach)));
}

fn bulbFalloffOf(light: Light, rangeSquared: f32) -> f32 {
  return withinReach(light, rangeSquared) / (rangeSquared + light.radiusSquared);
}

fn falloffOf(light: Light, rangeSquared: f32) -> f32 {
  if !HAS_HOST {
    return bulbFalloffOf(light, rangeSquared);
  }
  return withinReach(light, rangeSquared) * pow(rangeSquared + light.radiusSquared, -light.decay);
}

/// Lambert's N·L for a unit normal, where L is `-ray`; and 1 for a zero normal, which stands for a flake that faces
/// every way. It equals (1 - N·N) + N·L, which covers both without a branch.
fn diffuseFactor(normal: vec3f, ray: vec3f) -> f32 {
  return saturate(1.0 - dot(normal, normal + ray));
}

/// One light's contribution. `spread` is the radius of the shadow's filter, in texels.
fn lightFrom(light: Light, position: vec3f, normal: vec3f, spread: f32) -> vec3f {
  let offset = position - light.position;
  let ray = offset * inverseSqrt(dot(offset, offset) + 1e-12);
  let strength = light.color * (coneOf(light, ray) * falloffOf(light, dot(offset, offset)));
  var direct = diffuseFactor(normal, ray);
  if light.shadowLayer > 0.0 && direct * (strength.r + strength.g + strength.b) > FAINTEST {
    direct *= lightPastMeshes(light, position, normal, spread);
  }
  return strength * mix(direct, 1.0, light.fill);
}

fn lightsOn(position: vec3f, normal: vec3f, spread: f32) -> vec3f {
  if !HAS_LIGHTS {
    return vec3f();
  }
  var sum = vec3f();
  for (var i = 0u; i < world.lightCount; i++) {
    sum += lightFrom(lightAt(i), position, normal, spread);
  }
  return sum;
}

/// A flake is six times as bright in front of a light as beside it. `offset` is from the light to the flake, and `ray`
/// is the unit vector from the eye.
fn flakePhaseFunction(offset: vec3f, ray: vec3f) -> f32 {
  let along = dot(offset, ray) * inverseSqrt(dot(offset, offset) + 1e-12);
  return EVEN_SHARE + (1.0 - EVEN_SHARE) / square(1.0 + FORWARDNESS * along);
}

/// The light on a flake. Bulbs (see `World`) take half the loads and arithmetic of other lights, so they have a loop of
/// their own.
fn lightsInAir(position: vec3f) -> vec3f {
  if !HAS_LIGHTS {
    return vec3f();
  }
  let ray = position * inverseSqrt(dot(position, position) + 1e-12);
  let bulbCount = world.bulbCount;
  let lightCount = world.lightCount;
  var sum = vec3f();
  for (var i = 0u; i < LIGHT_LOOP_BOUND; i++) {
    if i >= bulbCount {
      break;
    }
    let bulb = bulbAt(i);
    let offset = position - bulb.position;
    sum += bulb.color * (bulbFalloffOf(bulb, dot(offset, offset)) * flakePhaseFunction(offset, ray));
  }
  for (var i = 0u; i < LIGHT_LOOP_BOUND; i++) {
    if bulbCount + i >= lightCount {
      break;
    }
    let light = lightAt(bulbCount + i);
    sum += lightFrom(light, position, vec3f(), 0.0) * flakePhaseFunction(position - light.position, ray);
  }
  return sum;
}
