// What shows where no snow lies: winter grass, and rock on steep ground.
import package::ground::snow::finish;

/// Noise from -1 to 1, in features of about 80 m, 1 m and 0.3 m, and the slope of the finest.
struct Mottling {
  broad: f32,
  middling: f32,
  fine: f32,
  grain: vec2f,
}

const STRAW = vec3f(0.33, 0.28, 0.18);
const MOSS = vec3f(0.1, 0.115, 0.065);
const EARTH = vec3f(0.07, 0.052, 0.04);
const DARK_STONE = vec3f(0.07, 0.065, 0.07);
const WARM_STONE = vec3f(0.36, 0.2, 0.13);
/// Metres of snow that hide the roughest ground while it is fresh, and while it melts.
const HIDING_DEPTHS = vec2f(0.022, 0.11);

/// From 0 to 1. Fresh snow whitens the ground grain by grain; melting snow opens in sharp patches.
fn snowCover(depth: f32, noise: Mottling) -> f32 {
  let patches = 0.45 + 1.1 * noise.broad + 0.8 * noise.middling + 0.12 * noise.fine;
  let tufts = 0.3 + 0.5 * noise.middling + 0.6 * noise.fine + 0.9 * noise.grain.x;
  let fresh = smoothstep(0.0, 0.7, 1.6 * sqrt(max(depth, 0.0) / HIDING_DEPTHS.x) - clamp(1.9 * tufts, 0.0, 0.9));
  return mix(fresh, smoothstep(0.0, 0.006, depth - saturate(patches) * HIDING_DEPTHS.y), finish.thawing);
}

/// `wetness` is 1 beside melting snow.
fn turfAlbedo(noise: Mottling, wetness: f32) -> vec3f {
  let grass = mix(MOSS, STRAW, saturate(0.55 + 0.9 * noise.broad + 0.8 * noise.middling + 0.9 * noise.fine));
  let bald = saturate(0.15 + 2.2 * noise.grain.y - 0.8 * noise.fine);
  return mix(grass, EARTH, 0.7 * bald) * (1.0 - 0.35 * wetness);
}

/// Bands of warm and dark stone, laid down level.
fn rockAlbedo(strata: f32, noise: Mottling) -> vec3f {
  return mix(DARK_STONE, WARM_STONE, saturate(0.45 + 1.2 * strata + 0.4 * noise.broad));
}
