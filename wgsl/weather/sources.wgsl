// Draws the clouds that snow falls from, and the veils of snow too fine to draw that hang beneath them.
import package::lib::math::square;
import package::lib::screen::screenCorner;
import package::lib::view::{rayThrough, view};
import package::post::tone::interleavedNoise;
import package::sky::light::{forwardScatter, hazed, light};
import package::weather::showers::{MOST_SHOWERS, Shower, showers, withinShaft};

var sceneDepth: texture_2d<f32>;
var clouds: texture_2d<f32>;
var tiling: sampler;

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
    sum += exp(14.0 * (PUFFS[puff].w - distance(point, PUFFS[puff].xyz)));
  }
  let uv = 0.13 * (point.xz + point.y * vec2f(0.6, -0.8)) + salt + light.cloudDrift;
  let billows = textureSampleLevel(clouds, tiling, uv, 1.0).rg - 0.5;
  return min(log(sum) / 14.0, 1.5 * (point.y + 0.08)) + 0.35 * billows.x + 0.3 * billows.y;
}

/// Premultiplied.
fn cloudColor(shower: Shower, ray: vec3f, range: f32, salt: f32, jitter: f32) -> vec4f {
  let chord = chordOf(ray, shower.base + HEAP.xyz * shower.radius, HEAP.w * shower.radius, range);
  let stride = (chord.y - chord.x) / f32(CLOUD_STEPS);
  let shine = 0.4 + 1.2 * forwardScatter(dot(ray, light.toSun));
  var color = vec4f();
  for (var i = 0; i < CLOUD_STEPS && stride > 0.0 && color.a < 0.98; i++) {
    let point = (ray * (chord.x + (f32(i) + jitter) * stride) - shower.base) / shower.radius;
    let depth = depthInCloud(point, salt);
    let alpha = 1.0 - exp(-CLOUD_EXTINCTION * smoothstep(0.0, 0.16, depth) * stride / shower.radius);
    let sunlit = saturate(0.2 - 3.0 * depthInCloud(point + 0.25 * light.toSun + vec3f(0.0, 0.1, 0.0), salt));
    let radiance = light.ambient * mix(0.55, 1.9, saturate(1.3 * point.y)) + light.sun * shine * (0.05 + sunlit);
    color += vec4f(radiance, 1.0) * alpha * (1.0 - color.a);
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
  let strands = 2.0 * textureSampleLevel(clouds, tiling, vec2f(0.25 * across, 0.0) + light.cloudDrift, 1.0).g;
  let least = VEIL_DEPTH * f32(light.showerHaze > 0.0) * strands / shower.radius;
  return sum * stride * max(light.showerHaze, least);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return screenCorner(index).pixel;
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let ray = rayThrough(pixel.xy);
  let range = textureLoad(sceneDepth, vec2i(pixel.xy), 0).r / dot(ray, view.forward);
  var color = vec4f();
  var veil = 0.0;
  for (var i = 0u; i < MOST_SHOWERS && showers[i].radius > 0.0; i++) {
    color += cloudColor(showers[i], ray, range, 0.37 * f32(i), interleavedNoise(pixel.xy)) * (1.0 - color.a);
    veil += veilDepth(showers[i], ray, range);
  }
  let snow = 1.5 * light.ambient + light.sun * (0.15 + 0.6 * forwardScatter(dot(ray, light.toSun)));
  return color + vec4f(snow, 1.0) * (1.0 - exp(-veil)) * (1.0 - color.a);
}
