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
/// A ball that holds them all.
const HEAP = vec4f(0.0, 0.3, 0.0, 1.2);
const CLOUD_STEPS = 14;
/// Extinction for each radius of path.
const CLOUD_EXTINCTION = 11.0;
const VEIL_STEPS = 6;
/// The optical depth across a shaft, at least: a small one would be too clear to see.
const VEIL_DEPTH = 0.1;
/// How sharply puffs meet, and how the base is cut: its sharpness and its depth in radii.
const PUFF_SHARPNESS = 14.0;
const BASE_CUT = vec2f(1.5, 0.08);
/// Billows: tiles of noise a radius, a slant that carries it up the sides, and the radii by which its two parts swell.
const BILLOW_SCALE = 0.13;
const BILLOW_SLANT = vec2f(0.6, -0.8);
const BILLOWING = vec2f(0.35, 0.3);
/// Shifts each cloud's noise from the last one's.
const CLOUD_SHIFT = 0.37;
/// In radii: the cloud's soft edge, and how far toward the sun and up to look for shade.
const CLOUD_EDGE = 0.16;
const SHADE_SEARCH = vec2f(0.25, 0.1);
const NEARLY_OPAQUE = 0.98;
/// The sun that is left at the edge, its loss for each radius within, and the share that gets everywhere.
const CLOUD_SUN = vec3f(0.2, 3.0, 0.05);
/// The sky's light at the base and at the top, and the height of that top in radii.
const CLOUD_SKY = vec3f(0.55, 1.9, 0.77);
/// Shares of the sun that cloud scatters all round and forward; and a veil's of the sky, and of those two.
const CLOUD_SHINE = vec2f(0.4, 1.2);
const VEIL_SHINE = vec3f(1.5, 0.15, 0.6);
/// Tiles of noise across a radius of a veil.
const STRAND_SCALE = 0.25;

/// Where a ray from the eye enters and leaves a ball, short of `range`.
fn chordOf(ray: vec3f, center: vec3f, radius: f32, range: f32) -> vec2f {
  let along = dot(center, ray);
  let half = sqrt(max(square(radius) - dot(center, center) + square(along), 0.0));
  return clamp(along + vec2f(-half, half), vec2f(), vec2f(range));
}

/// How far inside the cloud a point is, in radii, from the middle of its base.
fn depthInCloud(point: vec3f, salt: f32) -> f32 {
  var sum = 0.0;
  for (var puff = 0; puff < 5; puff++) {
    sum += exp(PUFF_SHARPNESS * (PUFFS[puff].w - distance(point, PUFFS[puff].xyz)));
  }
  let uv = BILLOW_SCALE * (point.xz + point.y * BILLOW_SLANT) + salt + daylight.cloudDrift;
  let billows = textureSampleLevel(clouds, tiling, uv, 1.0).rg - 0.5;
  return min(log(sum) / PUFF_SHARPNESS, BASE_CUT.x * (point.y + BASE_CUT.y)) + dot(BILLOWING, billows);
}

fn lightInCloud(point: vec3f, salt: f32, shine: f32) -> vec3f {
  let shade = depthInCloud(point + SHADE_SEARCH.x * daylight.toSun + vec3f(0.0, SHADE_SEARCH.y, 0.0), salt);
  let sun = CLOUD_SUN.z + saturate(CLOUD_SUN.x - CLOUD_SUN.y * shade);
  return daylight.ambient * mix(CLOUD_SKY.x, CLOUD_SKY.y, saturate(point.y / CLOUD_SKY.z)) + daylight.sun * shine * sun;
}

/// Premultiplied.
fn cloudColor(shower: Shower, ray: vec3f, range: f32, salt: f32, jitter: f32) -> vec4f {
  let chord = chordOf(ray, shower.base + HEAP.xyz * shower.radius, HEAP.w * shower.radius, range);
  let stride = (chord.y - chord.x) / f32(CLOUD_STEPS);
  if stride <= 0.0 {
    return vec4f();
  }
  let shine = CLOUD_SHINE.x + CLOUD_SHINE.y * forwardScatter(dot(ray, daylight.toSun));
  var color = vec4f();
  for (var i = 0; i < CLOUD_STEPS && color.a < NEARLY_OPAQUE; i++) {
    let point = (ray * (chord.x + (f32(i) + jitter) * stride) - shower.base) / shower.radius;
    let depth = depthInCloud(point, salt);
    let alpha = 1.0 - exp(-CLOUD_EXTINCTION * smoothstep(0.0, CLOUD_EDGE, depth) * stride / shower.radius);
    color += vec4f(lightInCloud(point, salt, shine), 1.0) * alpha * (1.0 - color.a);
  }
  return vec4f(hazed(color.rgb / max(color.a, 1e-4), ray, chord.x), 1.0) * color.a;
}

/// The optical depth of a shaft along a ray. Sheared upright, the shaft is a cylinder.
fn veilDepth(shower: Shower, ray: vec3f, range: f32) -> f32 {
  let sheared = ray.xz + shower.lean * ray.y;
  let axis = shower.base.xz + shower.lean * shower.base.y;
  let pace = length(sheared) + 1e-4;
  let chord = chordOf(vec3f(sheared / pace, 0.0), vec3f(axis, 0.0), shower.radius, range * pace) / pace;
  let stride = (chord.y - chord.x) / f32(VEIL_STEPS);
  var sum = 0.0;
  for (var i = 0; i < VEIL_STEPS; i++) {
    sum += withinShaft(shower, ray * (chord.x + (f32(i) + 0.5) * stride));
  }
  let across = dot(axis, vec2f(sheared.y, -sheared.x)) / (pace * shower.radius);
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
  let shine = VEIL_SHINE.y + VEIL_SHINE.z * forwardScatter(dot(ray, daylight.toSun));
  let snow = VEIL_SHINE.x * daylight.ambient + shine * daylight.sun;
  return color + vec4f(snow, 1.0) * (1.0 - exp(-veil)) * (1.0 - color.a);
}
