// Draws the clouds that snow falls from, and the veils of snow too fine to draw that hang beneath them.
import package::lib::math::square;
import package::lib::tiling::tiling;
import package::lib::tone::interleavedNoise;
import package::lib::view::{rayThrough, view};
import package::world::daylight::{daylight, forwardScatter, hazed};
import package::world::showers::{MOST_SHOWERS, Shower, showers, withinShaft};

var sceneDepth: texture_2d<f32>;
var clouds: texture_2d<f32>;

/// Puffs heaped on a cloud's base: their centres and radii, in radii of the cloud.
const PUFFS = array(
  vec4f(0.0, 0.34, 0.0, 0.62),
  vec4f(-0.56, 0.17, 0.16, 0.44),
  vec4f(0.58, 0.2, -0.1, 0.46),
  vec4f(0.12, 0.14, 0.6, 0.42),
  vec4f(-0.14, 0.16, -0.6, 0.42),
);
/// The centre and the radius of a sphere that holds them all.
const BOUNDS = vec4f(0.0, 0.3, 0.0, 1.2);
const CLOUD_STEPS = 14;
/// Extinction for each radius of path.
const CLOUD_EXTINCTION = 11.0;
const VEIL_STEPS = 6;
/// The least optical depth across a shaft of snow: a small one would be too clear to see.
const VEIL_DEPTH = 0.1;
/// The sharpness of the smooth maximum that joins the puffs.
const PUFF_SHARPNESS = 14.0;
/// The cloud's underside is cut flat: how sharply, and how many radii below its base.
const UNDERSIDE_SHARPNESS = 1.5;
const UNDERSIDE_DEPTH = 0.08;
/// Tiles of the billows' noise for each radius.
const BILLOW_SCALE = 0.13;
/// The noise is 2D, so it is shifted with height, or it would streak the cloud's sides.
const BILLOW_SLANT = vec2f(0.6, -0.8);
/// The radii by which the coarse noise and the fine noise swell the cloud.
const BILLOWING = vec2f(0.35, 0.3);
/// Shifts each cloud's noise from the last one's.
const CLOUD_SHIFT = 0.37;
/// The width of the cloud's soft edge, in radii.
const CLOUD_EDGE = 0.16;
/// Self-shadowing takes one sample, this many radii toward the sun and this many up.
const SHADOW_SUNWARD = 0.25;
const SHADOW_UPWARD = 0.1;
/// The march stops at this opacity.
const NEARLY_OPAQUE = 0.98;
/// The share of the sun on a point whose shadow sample is on the cloud's surface, and its loss for each radius within.
const SUN_AT_SURFACE = 0.2;
const SUN_FALLOFF = 3.0;
/// The share of the sun that reaches every point.
const SUN_FILL = 0.05;
/// The gain on the sky's light, at the cloud's base and at its top.
const SKY_AT_BASE = 0.55;
const SKY_AT_TOP = 1.9;
/// The height of that top, in radii.
const CLOUD_TOP = 0.77;
/// The share of the sun that is scattered in all directions, and the gain on forward scattering: for cloud and veil.
const CLOUD_ISOTROPIC = 0.4;
const CLOUD_FORWARD = 1.2;
const VEIL_ISOTROPIC = 0.15;
const VEIL_FORWARD = 0.6;
/// The gain on the sky's light in a veil.
const VEIL_SKY = 1.5;
/// Tiles of noise across a radius of a veil.
const STRAND_SCALE = 0.25;

/// The distances at which a ray from the eye enters and leaves a sphere, clamped to `range`.
fn chordOf(ray: vec3f, center: vec3f, radius: f32, range: f32) -> vec2f {
  let along = dot(center, ray);
  let halfChord = sqrt(max(square(radius) - dot(center, center) + square(along), 0.0));
  return clamp(along + vec2f(-halfChord, halfChord), vec2f(), vec2f(range));
}

/// How far inside the cloud a point is, in radii. `point` is in radii too, from the middle of the cloud's base.
fn depthInCloud(point: vec3f, salt: f32) -> f32 {
  var sum = 0.0;
  for (var puff = 0; puff < 5; puff++) {
    sum += exp(PUFF_SHARPNESS * (PUFFS[puff].w - distance(point, PUFFS[puff].xyz)));
  }
  let uv = BILLOW_SCALE * (point.xz + point.y * BILLOW_SLANT) + salt + daylight.cloudDrift;
  let billows = textureSampleLevel(clouds, tiling, uv, 1.0).rg - 0.5;
  return min(log(sum) / PUFF_SHARPNESS, UNDERSIDE_SHARPNESS * (point.y + UNDERSIDE_DEPTH)) + dot(BILLOWING, billows);
}

fn lightInCloud(point: vec3f, salt: f32, phase: f32) -> vec3f {
  let shade = depthInCloud(point + SHADOW_SUNWARD * daylight.toSun + vec3f(0.0, SHADOW_UPWARD, 0.0), salt);
  let sun = SUN_FILL + saturate(SUN_AT_SURFACE - SUN_FALLOFF * shade);
  let sky = mix(SKY_AT_BASE, SKY_AT_TOP, saturate(point.y / CLOUD_TOP));
  return daylight.ambient * sky + daylight.sun * phase * sun;
}

/// Premultiplied.
fn cloudColor(shower: Shower, ray: vec3f, range: f32, salt: f32, jitter: f32) -> vec4f {
  let chord = chordOf(ray, shower.base + BOUNDS.xyz * shower.radius, BOUNDS.w * shower.radius, range);
  let stride = (chord.y - chord.x) / f32(CLOUD_STEPS);
  if stride <= 0.0 {
    return vec4f();
  }
  let phase = CLOUD_ISOTROPIC + CLOUD_FORWARD * forwardScatter(dot(ray, daylight.toSun));
  var color = vec4f();
  for (var i = 0; i < CLOUD_STEPS && color.a < NEARLY_OPAQUE; i++) {
    let point = (ray * (chord.x + (f32(i) + jitter) * stride) - shower.base) / shower.radius;
    let depth = depthInCloud(point, salt);
    let alpha = 1.0 - exp(-CLOUD_EXTINCTION * smoothstep(0.0, CLOUD_EDGE, depth) * stride / shower.radius);
    color += vec4f(lightInCloud(point, salt, phase), 1.0) * alpha * (1.0 - color.a);
  }
  return vec4f(hazed(color.rgb / max(color.a, 1e-4), ray, chord.x), 1.0) * color.a;
}

/// The optical depth of a shaft along a ray. Sheared upright, the shaft is a cylinder.
fn veilDepth(shower: Shower, ray: vec3f, range: f32) -> f32 {
  let sheared = ray.xz + shower.lean * ray.y;
  let axis = shower.base.xz + shower.lean * shower.base.y;
  let shearedLength = length(sheared) + 1e-4;
  let flatRay = vec3f(sheared / shearedLength, 0.0);
  let chord = chordOf(flatRay, vec3f(axis, 0.0), shower.radius, range * shearedLength) / shearedLength;
  let stride = (chord.y - chord.x) / f32(VEIL_STEPS);
  var sum = 0.0;
  for (var i = 0; i < VEIL_STEPS; i++) {
    sum += withinShaft(shower, ray * (chord.x + (f32(i) + 0.5) * stride));
  }
  let across = dot(axis, vec2f(sheared.y, -sheared.x)) / (shearedLength * shower.radius);
  let uv = vec2f(STRAND_SCALE * across, 0.0) + daylight.cloudDrift;
  let strands = 2.0 * textureSampleLevel(clouds, tiling, uv, 1.0).g;
  let least = VEIL_DEPTH * f32(daylight.showerHaze > 0.0) * strands / shower.radius;
  return sum * stride * max(daylight.showerHaze, least);
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let ray = rayThrough(pixel.xy);
  let range = textureLoad(sceneDepth, vec2i(pixel.xy), 0).r / dot(ray, view.forward);
  var color = vec4f();
  var veil = 0.0;
  for (var i = 0u; i < MOST_SHOWERS && showers[i].radius > 0.0; i++) {
    color += cloudColor(showers[i], ray, range, CLOUD_SHIFT * f32(i), interleavedNoise(pixel.xy)) * (1.0 - color.a);
    veil += veilDepth(showers[i], ray, range);
  }
  let phase = VEIL_ISOTROPIC + VEIL_FORWARD * forwardScatter(dot(ray, daylight.toSun));
  let snow = VEIL_SKY * daylight.ambient + phase * daylight.sun;
  return color + vec4f(snow, 1.0) * (1.0 - exp(-veil)) * (1.0 - color.a);
}
