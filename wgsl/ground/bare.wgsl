// What shows where no snow lies: winter grass, and rock on steep ground.
import package::ground::maps::Bumps;
import package::ground::snow::finish;
import package::lib::math::{arc, ARC_HEIGHT};
import package::post::opaque::PLAIN;

struct Bare {
  /// How much of it shows, from 0 to 1.
  share: f32,
  albedo: vec3f,
  slope: vec2f,
}

const STRAW = vec3f(0.33, 0.28, 0.18);
const MOSS = vec3f(0.1, 0.115, 0.065);
const EARTH = vec3f(0.07, 0.052, 0.04);
const DARK_STONE = vec3f(0.07, 0.065, 0.07);
const WARM_STONE = vec3f(0.36, 0.2, 0.13);
/// Metres of snow that hide the roughest ground while it is fresh, and while it melts; and the melting edge's depth.
const HIDING_DEPTHS = vec2f(0.022, 0.11);
const MELTING_EDGE = 0.006;
/// For plain shading: the metres of fresh snow that the roughest ground swallows, and those that then whiten it.
const PLAIN_HIDING = vec2f(0.003, 0.009);
const PLAIN_STONE = vec3f(0.2, 0.125, 0.1);
/// How much each of the three noises, from broad to fine, shapes melting patches, tufts, and the colour of grass.
const PATCHES = vec3f(1.1, 0.8, 0.12);
const TUFTS = vec3f(0.0, 0.95, 1.15);
const GRASS = vec3f(0.9, 0.8, 0.9);
/// The upward parts of the normals between which turf gives way to rock, and of those between which snow slides off.
const TURF_LIMITS = vec2f(0.83, 0.93);
const SLIDING_LIMITS = vec2f(0.67, 0.79);
/// Whatever the noise, snow lies on ground that is more level than this.
const SAFE_UPWARD = 0.88;
const SAFE_EDGE = 0.05;
/// How the noise breaks a cliff into ledges, and the most of it that loses its snow.
const LEDGES = vec3f(0.4, 0.2, 0.15);
const MOST_SLID = 0.88;
/// Metres from one band of rock to the next, and by which the bands wander.
const STRATUM = 53.0;
const FOLDING = 30.0;

fn noiseOf(bumps: Bumps) -> vec3f {
  return vec3f(bumps.broad.z, bumps.ripples.z, bumps.grain.z);
}

/// From 0 to 1: fresh snow whitens the ground grain by grain.
fn freshCover(depth: f32, bumps: Bumps) -> f32 {
  let tufts = clamp(0.57 + dot(noiseOf(bumps), TUFTS) + 1.7 * bumps.grain.y, 0.0, 0.9);
  return smoothstep(0.0, 0.7, 1.6 * sqrt(max(depth, 0.0) / HIDING_DEPTHS.x) - tufts);
}

/// From 0 to 1: melting snow opens in sharp patches.
fn meltingCover(depth: f32, bumps: Bumps) -> f32 {
  return saturate((depth - saturate(0.45 + dot(noiseOf(bumps), PATCHES)) * HIDING_DEPTHS.y) / MELTING_EDGE);
}

/// It is darker where snow has just left it wet.
fn turfAlbedo(depth: f32, bumps: Bumps) -> vec3f {
  let grass = mix(MOSS, STRAW, saturate(0.55 + dot(noiseOf(bumps), GRASS)));
  let bald = saturate(0.15 + 2.2 * bumps.grain.x - 0.8 * bumps.grain.z);
  return mix(grass, EARTH, 0.7 * bald) * (1.0 - 0.35 * finish.thawing * meltingCover(1.5 * depth, bumps));
}

/// Bands of warm and dark stone, laid down level.
fn rockAlbedo(height: f32, bumps: Bumps) -> vec3f {
  let strata = arc((height + FOLDING * bumps.broad.z) / STRATUM) / ARC_HEIGHT;
  return mix(DARK_STONE, WARM_STONE, saturate(0.45 + 0.18 * strata + 0.6 * bumps.broad.z));
}

/// The same patches and about the same colours, with none of the texture.
fn plainBareAt(slid: f32, rocky: f32, depth: f32, bumps: Bumps) -> Bare {
  let roughness = saturate(0.45 + dot(noiseOf(bumps).xy, PATCHES.xy));
  let hiding = mix(PLAIN_HIDING, vec2f(HIDING_DEPTHS.y, MELTING_EDGE), finish.thawing);
  let cover = saturate((depth - roughness * hiding.x) / hiding.y);
  return Bare(1.0 - cover * (1.0 - slid), mix(mix(MOSS, STRAW, roughness), PLAIN_STONE, rocky), vec2f());
}

/// `upward` is that part of the normal. Snow that is `pressed` holds on any slope, as in the walls of a trace.
fn bareAt(height: f32, upward: f32, depth: f32, pressed: bool, bumps: Bumps) -> Bare {
  let ledges = upward + dot(vec3f(bumps.broad.zx, bumps.ripples.y), LEDGES);
  let steep = smoothstep(SLIDING_LIMITS.x, SLIDING_LIMITS.y, SLIDING_LIMITS.x + SLIDING_LIMITS.y - ledges);
  let slid = MOST_SLID * steep * saturate((SAFE_UPWARD - upward) / SAFE_EDGE) * f32(!pressed);
  let rocky = saturate((TURF_LIMITS.y - upward) / (TURF_LIMITS.y - TURF_LIMITS.x));
  if PLAIN {
    return plainBareAt(slid, rocky, depth, bumps);
  }
  let cover = mix(freshCover(depth, bumps), meltingCover(depth, bumps), finish.thawing);
  return Bare(
    1.0 - cover * (1.0 - slid),
    mix(turfAlbedo(depth, bumps), rockAlbedo(height, bumps), rocky),
    mix(0.5 * bumps.grain.yx, 0.6 * (bumps.broad.xy + bumps.ripples.xy), rocky),
  );
}
