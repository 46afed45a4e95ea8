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
/// The brightness of each disc, as a multiple of the light that it gives.
const SUN_DISC_GAIN = 4.0;
const MOON_DISC_GAIN = 14.0;
/// Cells of the stars' grid from the zenith to the horizon.
const STAR_CELLS = 70.0;
/// In cells.
const STAR_RADIUS = 0.09;
const BRIGHTEST_STAR = 0.7;
/// The range of a ray's y over which stars and clouds rise out of the horizon's haze.
const ABOVE_HAZE = vec2f(0.01, 0.2);
/// The cloud deck's height, in tiles of its texture.
const DECK_HEIGHT = 0.16;
/// Added to a ray's y, which bends the deck down to the horizon, as over a round earth.
const DECK_CURVATURE = 0.12;
/// The weight of the fine noise in the deck's thickness.
const WISPS = 0.25;
/// The ranges of thickness over which cloud comes to cover the sky, and over which it turns dark.
const CLOSING = vec2f(0.36, 0.54);
const DARKENING = vec2f(0.42, 0.72);
/// The thickness that `daylight.cloudiness` adds.
const CLOUDINESS_THICKENING = 0.22;
/// The thickness that is taken away around the sun.
const SUNWARD_THINNING = 0.12;
/// Cloud is brighter where it thins toward the sun. That is measured over this many tiles.
const EDGE_SEARCH = 0.018;
/// The share of the sun's glow on cloud of even thickness, and what each unit of such thinning adds.
const EVEN_CLOUD_LIGHT = 0.3;
const EDGE_GAIN = 5.0;
/// The share of the sun's glow that the thickest cloud stops.
const DARKEST_CLOUD = 0.85;
/// The share of the sky behind it that full cover hides.
const CLOUD_OPACITY = 0.92;
/// The share of the horizon's colour in cloud. The rest is the zenith's.
const CLOUD_PALENESS = 0.3;
/// The share of the sun's glow that cloud scatters in all directions, and the gain on its forward scattering.
const CLOUD_ISOTROPIC = 0.07;
const CLOUD_FORWARD = 1.6;

fn cloudThickness(uv: vec2f, mip: f32) -> f32 {
  let noise = textureSampleLevel(clouds, tiling, uv, mip);
  return noise.r + WISPS * (noise.g - 0.5);
}

fn sunDisc(cosToSun: f32) -> vec3f {
  let angleSquared = max(2.0 - 2.0 * cosToSun, 0.0);
  let disc = mix(SUN_DISC_GAIN, MOON_DISC_GAIN, daylight.night) * ramp(SUN_EDGE * SUN_EDGE, angleSquared);
  return daylight.sun * (disc + 0.5 / (1.0 + angleSquared / square(HALO_RADIUS)));
}

/// At most one star in each cell of a grid over the sky. None shows while it snows: flakes would be taken for them.
fn starsAt(ray: vec3f) -> f32 {
  // A stereographic projection, shifted to keep the cells' numbers positive.
  let at = (ray.xz / (1.0 + ray.y) + 2.0) * STAR_CELLS;
  let dice = unitsFrom(hashCell(vec2u(at), 3u));
  let star = mix(vec2f(STAR_RADIUS), vec2f(1.0 - STAR_RADIUS), dice.xy);
  let spot = saturate(1.0 - distance(fract(at), star) / STAR_RADIUS);
  return BRIGHTEST_STAR * daylight.night * f32(daylight.snowHaze == 0.0) * spot * square(square(square(dice.z)));
}

/// The cloud's colour, and its opacity in alpha. `sunward` is the phase function's forward lobe.
fn cloudAlong(ray: vec3f, sunward: f32) -> vec4f {
  let uv = ray.xz * (DECK_HEIGHT / (ray.y + DECK_CURVATURE)) + daylight.cloudDrift;
  let thickness = cloudThickness(uv, 0.0);
  let thinsTowardSun = thickness - cloudThickness(uv + EDGE_SEARCH * daylight.toSun.xz, 1.0);
  let thickening = dot(vec2f(CLOUDINESS_THICKENING, SUNWARD_THINNING), vec2f(daylight.cloudiness, -sunward * sunward));
  let cover = ramp(CLOSING, thickness + thickening);
  let edgeLight = saturate(EVEN_CLOUD_LIGHT + EDGE_GAIN * thinsTowardSun);
  let lit = edgeLight * (1.0 - DARKEST_CLOUD * ramp(DARKENING, thickness));
  let skylit = mix(daylight.zenith, daylight.horizon, CLOUD_PALENESS) * (1.5 - thickness);
  return vec4f(skylit + daylight.glow * lit * (CLOUD_ISOTROPIC + CLOUD_FORWARD * sunward), CLOUD_OPACITY * cover);
}

fn skyWithoutSnowfall(ray: vec3f) -> vec3f {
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
  let transmittance = exp(-snowHazeAlong(ray, FAR_AWAY));
  if HAS_PANORAMA {
    // The user wants to see it, so only heavy snow hides it.
    return mix(airColor(ray), panoramaAt(ray, spread), sqrt(sqrt(transmittance)));
  }
  return mix(airColor(ray), skyWithoutSnowfall(ray), transmittance);
}
