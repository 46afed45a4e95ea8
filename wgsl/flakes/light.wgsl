// How the rest of the scene lights and hides flakes.
import package::flakes::medium::{OPACITY_AT_SURFACE, SOFT_DEPTH};
import package::flakes::projection::ViewedFlake;
import package::flakes::scenic::{LIT_APART, SCENIC};
import package::lib::opaque::SKY_DEPTH;
import package::lib::tone::{encodedFromLinear, toneMapped};
import package::lib::view::{rayThrough, View};
import package::world::daylight::{daylight, forwardScatter};
import package::world::host::clearnessAt;
import package::world::lights::lightsInAir;
import package::world::overhead::snowfallAt;
import package::world::shadow::sunInAir;
import package::world::world::HAS_HOST;

/// True when drawing onto the finished picture, false when drawing into the scene's linear light.
override ONTO_PICTURE: bool = true;
/// True for a host's target that holds sRGB-encoded colours, and does not encode them itself.
override ENCODES: bool = false;

/// The light that differs from flake to flake.
struct Illumination {
  /// What white gives back of the world's lights.
  lights: vec3f,
  /// The share of the sun.
  sun: f32,
}

var sceneDepth: texture_2d<f32>;

/// A flake's brightness over that of white snow: under the sky; in the sun, from any side and against it; in a lamp.
const SKY_GAIN = 1.15;
const SUN_GAINS = vec2f(0.4, 0.9);
const LAMP_GAIN = 3.0;
/// Our own exposure suits a sun that grazes the ground, so a flake that faces it takes only this share.
const SUN_EASING = 0.6;
/// At night it keeps this share of the sky and the moon.
const BY_NIGHT = 0.45;
/// Packed, it has five bits for each colour and for the sun, and four for an exponent that starts at this.
const LEAST_EXPONENT = -9.0;
const FIVE_BITS = 31.0;
const FIELD_SHIFTS = vec4u(0u, 5u, 10u, 15u);
const ILLUMINATION_BITS = 24u;

/// Metres from a depth to the surface behind it; negative if that is in front.
fn gapBehind(view: View, pixel: vec2f, depth: f32) -> f32 {
  if !SCENIC {
    return SKY_DEPTH;
  }
  return textureLoad(sceneDepth, vec2i(clamp(pixel, vec2f(), view.size - 1.0)), 0).r - depth;
}

fn visibleAt(view: View, pixel: vec2f, depth: f32) -> f32 {
  return saturate(gapBehind(view, pixel, depth) / SOFT_DEPTH + OPACITY_AT_SURFACE);
}

fn illuminationAt(position: vec3f) -> Illumination {
  return Illumination(lightsInAir(position), sunInAir(position));
}

fn packIllumination(light: Illumination) -> u32 {
  let peak = max(max(light.lights.r, light.lights.g), max(light.lights.b, exp2(LEAST_EXPONENT)));
  let exponent = min(ceil(log2(peak)), LEAST_EXPONENT + 15.0);
  let fields = vec4i(saturate(vec4f(light.lights / max(exp2(exponent), peak), light.sun)) * FIVE_BITS + 0.5);
  return dot(vec4u(fields) << FIELD_SHIFTS, vec4u(1u)) | (u32(i32(exponent - LEAST_EXPONENT)) << 20u);
}

fn unpackIllumination(bits: u32) -> Illumination {
  if !LIT_APART {
    return Illumination(vec3f(), 1.0);
  }
  let fields = vec4f(vec4i((vec4u(bits) >> FIELD_SHIFTS) & vec4u(31u))) / FIVE_BITS;
  return Illumination(fields.rgb * exp2(f32(i32((bits >> 20u) & 15u)) + LEAST_EXPONENT), fields.a);
}

/// A flake with the light that reaches it, and with no opacity if a mesh has stopped it. Such a flake keeps its place
/// in the wrapping volume unseen, so that shelter leaves no hole in the snowfall beyond it.
fn inWorld(flake: ViewedFlake) -> ViewedFlake {
  if !LIT_APART {
    return flake;
  }
  var lit = flake;
  lit.opacity *= snowfallAt(flake.site) * clearnessAt(flake.site);
  lit.illumination = packIllumination(illuminationAt(flake.site));
  return lit;
}

/// It sees the sky above and the lit snow below. Ice scatters mostly forward, so it shines against the sun.
fn flakeRadianceAt(pixel: vec2f, light: Illumination) -> vec3f {
  if !SCENIC {
    return vec3f(1.0);
  }
  let shine = light.sun * (SUN_GAINS.x + SUN_GAINS.y * forwardScatter(dot(rayThrough(pixel), daylight.toSun)));
  if HAS_HOST {
    return daylight.tint * (daylight.ambient + shine * daylight.sun + LAMP_GAIN * light.lights);
  }
  let sun = daylight.sun * (SUN_EASING * shine + 0.5 * daylight.toSun.y * light.sun);
  return (SKY_GAIN * daylight.ambient + sun) * mix(1.0, BY_NIGHT, daylight.night) + LAMP_GAIN * light.lights;
}

/// As the target takes it.
fn shown(radiance: vec3f) -> vec3f {
  if !SCENIC {
    return radiance;
  }
  if HAS_HOST {
    return select(radiance, encodedFromLinear(radiance), ENCODES);
  }
  return select(radiance, toneMapped(radiance), ONTO_PICTURE);
}

fn flakeColorAt(pixel: vec2f, light: Illumination) -> vec3f {
  return shown(flakeRadianceAt(pixel, light));
}
