// The list of point and spot lights. Results are what matt white gives back.
import package::lib::math::square;
import package::world::shadow::lightPastMeshes;
import package::world::world::{bulbAt, HAS_HOST, HAS_LIGHTS, Light, lightAt, world};

/// More than there are. Chromium guards a loop with a second counter unless its bound is a constant, and a GPU's
/// compiler would unroll a shorter one.
const LIGHT_BOUND = 64u;
/// Light too faint to be worth looking up its shadow.
const FAINTEST = 0.001;
/// The share of a flake's light from the side that goes every way alike, and how strongly the rest goes forward.
const EVEN_SHARE = 0.75;
const FORWARDNESS = 0.78;

/// From 0 to 1, along a unit vector from the light.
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

/// A zero normal stands for a flake, which faces every way. `spread` softens the shadow.
fn lightFrom(light: Light, position: vec3f, normal: vec3f, spread: f32) -> vec3f {
  let offset = position - light.position;
  let ray = offset * inverseSqrt(dot(offset, offset) + 1e-12);
  let strength = light.color * (coneOf(light, ray) * falloffOf(light, dot(offset, offset)));
  var direct = saturate(1.0 - dot(normal, normal + ray));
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

/// A flake is six times as bright before a light as beside it. `offset` is from the light, and `ray` from the eye.
fn phaseOf(offset: vec3f, ray: vec3f) -> f32 {
  let along = dot(offset, ray) * inverseSqrt(dot(offset, offset) + 1e-12);
  return EVEN_SHARE + (1.0 - EVEN_SHARE) / square(1.0 + FORWARDNESS * along);
}

/// For a flake. Bulbs take half the loads and the arithmetic of other lights, so they have a loop of their own.
fn lightsInAir(position: vec3f) -> vec3f {
  if !HAS_LIGHTS {
    return vec3f();
  }
  let ray = position * inverseSqrt(dot(position, position) + 1e-12);
  let bulbCount = world.bulbCount;
  let lightCount = world.lightCount;
  var sum = vec3f();
  for (var i = 0u; i < LIGHT_BOUND; i++) {
    if i >= bulbCount {
      break;
    }
    let bulb = bulbAt(i);
    let offset = position - bulb.position;
    sum += bulb.color * (bulbFalloffOf(bulb, dot(offset, offset)) * phaseOf(offset, ray));
  }
  for (var i = 0u; i < LIGHT_BOUND; i++) {
    if bulbCount + i >= lightCount {
      break;
    }
    let light = lightAt(bulbCount + i);
    sum += lightFrom(light, position, vec3f(), 0.0) * phaseOf(position - light.position, ray);
  }
  return sum;
}
