// The whole sky: air, the sun and a broken deck of cloud.
import package::lib::hash::{hashCell, unitsFrom};
import package::lib::math::{ramp, square};
import package::lib::tiling::tiling;
import package::sky::panorama::{HAS_PANORAMA, panoramaAt};
import package::world::daylight::{airColor, daylight, forwardScatter, snowHazeAlong};

/// Red is the deck's thickness, and green is finer wisps.
var clouds: texture_2d<f32>;

/// In radians: the sun's radius, the radii over which its edge fades, and its halo's.
const SUN_RADIUS = 0.011;
const SUN_EDGE = SUN_RADIUS * vec2f(1.3, 0.7);
const HALO_RADIUS = 2.5 * SUN_RADIUS;
/// The brightness of the sun's disc and of the moon's, over their light.
const DISC_GAINS = vec2f(4.0, 14.0);
/// Cells from the zenith to the horizon, a star's radius in cells, and the brightest star.
const STAR_CELLS = 70.0;
const STAR_RADIUS = 0.09;
const BRIGHTEST_STAR = 0.7;
/// The upward parts of the rays over which stars and clouds rise out of the horizon's haze.
const ABOVE_HAZE = vec2f(0.01, 0.2);
/// The deck's height in tiles of its texture, and how far it bends down to the horizon, as over a round earth.
const DECK = vec2f(0.16, 0.12);
const WISPS = 0.25;
/// The thicknesses over which cloud closes, and over which it turns dark.
const CLOSING = vec2f(0.36, 0.54);
const DARKENING = vec2f(0.42, 0.72);
/// The thickness that cloudiness adds, and that the sun takes away around itself.
const THICKENING = vec2f(0.22, 0.12);
/// Tiles toward the sun at which to look for an edge; the light of even cloud, and its gain at such an edge.
const EDGE_SEARCH = 0.018;
const EDGE_LIGHT = vec2f(0.3, 5.0);
/// The shares of the light that the thickest cloud stops, and of the sky that it hides.
const DENSEST = vec2f(0.85, 0.92);
/// The share of the horizon's colour in cloud, and of the glow away from the sun and toward it.
const CLOUD_PALENESS = 0.3;
const CLOUD_GLOW = vec2f(0.07, 1.6);

fn cloudThickness(uv: vec2f, mip: f32) -> f32 {
  let noise = textureSampleLevel(clouds, tiling, uv, mip);
  return noise.r + WISPS * (noise.g - 0.5);
}

fn sunDisc(cosToSun: f32) -> vec3f {
  let angleSquared = max(2.0 - 2.0 * cosToSun, 0.0);
  let disc = mix(DISC_GAINS.x, DISC_GAINS.y, daylight.night) * ramp(SUN_EDGE * SUN_EDGE, angleSquared);
  return daylight.sun * (disc + 0.5 / (1.0 + angleSquared / square(HALO_RADIUS)));
}

/// At most one star in each cell of a grid over the sky. None shows while it snows: flakes would be taken for them.
fn starsAt(ray: vec3f) -> f32 {
  let at = (ray.xz / (1.0 + ray.y) + 2.0) * STAR_CELLS;
  let dice = unitsFrom(hashCell(vec2u(at), 3u));
  let star = mix(vec2f(STAR_RADIUS), vec2f(1.0 - STAR_RADIUS), dice.xy);
  let spot = saturate(1.0 - distance(fract(at), star) / STAR_RADIUS);
  return BRIGHTEST_STAR * daylight.night * f32(daylight.snowHaze == 0.0) * spot * square(square(square(dice.z)));
}

/// With the share of the sky that it hides.
fn cloudAlong(ray: vec3f, sunward: f32) -> vec4f {
  let uv = ray.xz * (DECK.x / (ray.y + DECK.y)) + daylight.cloudDrift;
  let thickness = cloudThickness(uv, 0.0);
  let thinsTowardSun = thickness - cloudThickness(uv + EDGE_SEARCH * daylight.toSun.xz, 1.0);
  let cover = ramp(CLOSING, thickness + dot(THICKENING, vec2f(daylight.cloudiness, -sunward * sunward)));
  let lit = saturate(EDGE_LIGHT.x + EDGE_LIGHT.y * thinsTowardSun) * (1.0 - DENSEST.x * ramp(DARKENING, thickness));
  let skylit = mix(daylight.zenith, daylight.horizon, CLOUD_PALENESS) * (1.5 - thickness);
  return vec4f(skylit + daylight.glow * lit * (CLOUD_GLOW.x + CLOUD_GLOW.y * sunward), DENSEST.y * cover);
}

fn skyAboveSnow(ray: vec3f) -> vec3f {
  let cosToSun = dot(ray, daylight.toSun);
  let clear = airColor(ray) + sunDisc(cosToSun);
  if ray.y <= 0.0 {
    return clear;
  }
  let cloud = cloudAlong(ray, forwardScatter(cosToSun));
  return mix(clear, mix(clear + starsAt(ray), cloud.rgb, cloud.a), ramp(ABOVE_HAZE, ray.y));
}

/// `spread` is how many times wider a pixel's rays fan out than they do from the eye.
fn skyColor(ray: vec3f, spread: f32) -> vec3f {
  const FAR_AWAY = 1e5;
  let clearness = exp(-snowHazeAlong(ray, FAR_AWAY));
  if HAS_PANORAMA {
    // The user wants to see it, so only heavy snow hides it.
    return mix(airColor(ray), panoramaAt(ray, spread), sqrt(sqrt(clearness)));
  }
  return mix(airColor(ray), skyAboveSnow(ray), clearness);
}
