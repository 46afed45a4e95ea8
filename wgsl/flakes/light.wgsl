// How the rest of the scene lights flakes, and hides them by shelter, heat and weather.
import package::flakes::projection::{BEHIND, FRONT, ViewedFlake};
import package::flakes::scenic::SCENIC;
import package::lib::math::square;
import package::lib::tone::{encodedFromLinear, toneMapped};
import package::lib::view::{isOrthographic, view};
import package::world::bodies::{heatAt, MELTING_HEAT};
import package::world::daylight::{daylight, forwardScatter};
import package::world::host::clearnessAt;
import package::world::lights::lightsInAir;
import package::world::overhead::snowfallAt;
import package::world::shadow::sunInAir;
import package::world::showers::showerAt;
import package::world::world::HAS_HOST;

/// True when drawing onto the finished picture, false when drawing into the scene's linear light.
override ONTO_PICTURE: bool = true;
/// True for a host's target that holds sRGB-encoded colours, and does not encode them itself.
override ENCODES: bool = false;

/// The side of the lens whose flakes this pipeline draws.
const DRAWN_SIDE = select(BEHIND, FRONT, ONTO_PICTURE);

/// The light that differs from flake to flake.
struct Illumination {
  /// The radiance of a white surface under the point and spot lights.
  lights: vec3f,
  /// Its brightness in the sun, over that of white which faces the sun.
  sun: f32,
}

/// The light that is the same for all flakes.
struct SharedLight {
  sky: vec3f,
  sun: vec3f,
  tint: vec3f,
}

/// A flake's brightness relative to white snow, under the sky.
const SKY_GAIN = 1.15;
/// The same in the light of a lamp.
const LAMP_GAIN = 3.0;
/// The same in the sun, seen from any side.
const SIDE_SUN_GAIN = 0.4;
/// What forward scattering adds to that, seen straight against the sun.
const FORWARD_SUN_GAIN = 0.9;
/// Our own scenes are exposed for a sun that grazes the ground. A flake faces the sun, so its sunlight is scaled by
/// this.
const SUN_EASING = 0.6;
/// Scales the light of the sky and the moon at night.
const BY_NIGHT = 0.45;

/// A packed `Illumination` has, from the lowest bit: 5 bits each for red, green and blue, 6 for the sun, and 4 for the
/// colours' shared exponent.
const ILLUMINATION_BITS = 25u;
const FIELD_SHIFTS = vec4u(0u, 5u, 10u, 15u);
const FIELD_MASKS = vec4u(31u, 31u, 31u, 63u);
const EXPONENT_SHIFT = 21u;
const LEAST_EXPONENT = -9.0;
const BRIGHTEST_SUN = SIDE_SUN_GAIN + FORWARD_SUN_GAIN;

/// Ice scatters mostly forward, so it shines against the sun. In our own scenes it also sees the lit snow below.
fn illuminationAt(position: vec3f) -> Illumination {
  if !SCENIC {
    return Illumination();
  }
  let ray = select(position * inverseSqrt(dot(position, position) + 1e-12), view.forward, isOrthographic(view));
  let shine = SIDE_SUN_GAIN + FORWARD_SUN_GAIN * forwardScatter(dot(ray, daylight.toSun));
  let gain = select(SUN_EASING * shine + 0.5 * daylight.toSun.y, shine, HAS_HOST);
  return Illumination(lightsInAir(position), sunInAir(position) * gain);
}

fn packIllumination(light: Illumination) -> u32 {
  let peak = max(max(light.lights.r, light.lights.g), max(light.lights.b, exp2(LEAST_EXPONENT)));
  let exponent = min(ceil(log2(peak)), LEAST_EXPONENT + 15.0);
  let shares = saturate(vec4f(light.lights / max(exp2(exponent), peak), light.sun / BRIGHTEST_SUN));
  let fields = vec4u(vec4i(shares * vec4f(FIELD_MASKS) + 0.5)) << FIELD_SHIFTS;
  return fields.r | fields.g | fields.b | fields.a | (u32(i32(exponent - LEAST_EXPONENT)) << EXPONENT_SHIFT);
}

/// Ignores the bits above `ILLUMINATION_BITS`. Each field is masked and scaled in place, which needs no shifts.
fn unpackIllumination(bits: u32) -> Illumination {
  const FIELDS = FIELD_MASKS << FIELD_SHIFTS;
  let shares = vec4f(vec4i(vec4u(bits) & FIELDS)) * (1.0 / vec4f(FIELDS));
  // Builds 2 ^ exponent directly: the field is moved to a float's exponent bits, and added to the biased least
  // exponent.
  let octaves = (bits & (15u << EXPONENT_SHIFT)) * (1u << (23u - EXPONENT_SHIFT));
  let scale = bitcast<f32>(octaves + (u32(127.0 + LEAST_EXPONENT) << 23u));
  return Illumination(shares.rgb * scale, shares.a * BRIGHTEST_SUN);
}

/// The fraction of its diameter that a flake keeps in the heat at a position.
fn unmeltedAt(position: vec3f) -> f32 {
  return saturate(1.0 - square(heatAt(position) / MELTING_HEAT));
}

/// A flake's visibility, from 0 to 1, given where it snows and how thick the fog is.
fn seenInWeatherAt(position: vec3f) -> f32 {
  return showerAt(position) * clearnessAt(position);
}

/// Adds a flake's lighting, and sets its opacity to 0 if a mesh has stopped it. Such a flake keeps falling unseen
/// through the wrapping volume, so that shelter leaves no hole in the snowfall beyond it.
fn litAndSheltered(flake: ViewedFlake) -> ViewedFlake {
  if !SCENIC {
    return flake;
  }
  var lit = flake;
  lit.radius *= unmeltedAt(flake.site);
  lit.opacity *= snowfallAt(flake.site) * seenInWeatherAt(flake.site);
  lit.illumination = packIllumination(illuminationAt(flake.site));
  return lit;
}

fn sharedLight() -> SharedLight {
  if HAS_HOST {
    return SharedLight(daylight.ambient, daylight.sun, daylight.tint);
  }
  let dimming = mix(1.0, BY_NIGHT, daylight.night);
  return SharedLight(daylight.ambient * (SKY_GAIN * dimming), daylight.sun * dimming, vec3f(1.0));
}

fn radianceOf(ofAll: SharedLight, own: Illumination) -> vec3f {
  let white = ofAll.sky + own.sun * ofAll.sun + LAMP_GAIN * own.lights;
  return select(white, white * ofAll.tint, HAS_HOST);
}

fn flakeRadianceIn(light: Illumination) -> vec3f {
  if !SCENIC {
    return vec3f(1.0);
  }
  return radianceOf(sharedLight(), light);
}

/// Converts radiance to what the render target holds: linear light, tone-mapped colour, or sRGB-encoded colour.
fn shown(radiance: vec3f) -> vec3f {
  if !SCENIC {
    return radiance;
  }
  if HAS_HOST {
    return select(radiance, encodedFromLinear(radiance), ENCODES);
  }
  return select(radiance, toneMapped(radiance), ONTO_PICTURE);
}

/// A flake's colour for the render target, from its packed illumination.
fn flakeColorIn(illumination: u32) -> vec3f {
  return shown(flakeRadianceIn(unpackIllumination(illumination)));
}
