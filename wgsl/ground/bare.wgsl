// What shows where no snow lies: winter grass, and rock on steep ground.
import package::ground::maps::Bumps;
import package::ground::snow::snowMaterial;
import package::lib::math::{arc, ARC_HEIGHT, ramp};
import package::lib::opaque::PLAIN;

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
const FOLDING = 110.0;
/// Middles of the noises: of the height of tufts, of the ground's roughness, and of the share of straw.
const MEAN_TUFT = 0.57;
const MEAN_ROUGHNESS = 0.45;
const MEAN_STRAW = 0.55;
/// How much tufts lean with the grain, the tallest, and how fast and how softly fresh snow whitens them.
const TUFT_LEAN = 1.7;
const TALLEST_TUFT = 0.9;
const WHITENING = vec2f(1.6, 0.7);
/// Bald spots: their usual share, how the grain's slope and noise change it, and how much earth shows in them.
const BALDNESS = vec4f(0.15, 2.2, -0.8, 0.7);
/// Wet ground is darker by this share, out to where the snow would lie if it were so many times deeper.
const WETNESS = vec2f(0.35, 1.5);
/// The usual share of warm stone, and how the strata and the broad noise change it.
const WARMTH = vec3f(0.4, 0.07, 0.7);
/// The steepest slopes of turf and of rock.
const BARE_SLOPES = vec2f(0.5, 0.6);

fn noiseOf(bumps: Bumps) -> vec3f {
  return vec3f(bumps.broad.z, bumps.ripples.z, bumps.grain.z);
}

/// From 0 to 1: fresh snow whitens the ground grain by grain.
fn freshCover(depth: f32, bumps: Bumps) -> f32 {
  let tufts = clamp(MEAN_TUFT + dot(noiseOf(bumps), TUFTS) + TUFT_LEAN * bumps.grain.y, 0.0, TALLEST_TUFT);
  return smoothstep(0.0, WHITENING.y, WHITENING.x * sqrt(max(depth, 0.0) / HIDING_DEPTHS.x) - tufts);
}

/// From 0 to 1: melting snow opens in sharp patches.
fn meltingCover(depth: f32, bumps: Bumps) -> f32 {
  return saturate((depth - saturate(MEAN_ROUGHNESS + dot(noiseOf(bumps), PATCHES)) * HIDING_DEPTHS.y) / MELTING_EDGE);
}

/// It is darker where snow has just left it wet.
fn turfAlbedo(depth: f32, bumps: Bumps) -> vec3f {
  let grass = mix(MOSS, STRAW, saturate(MEAN_STRAW + dot(noiseOf(bumps), GRASS)));
  let bald = BALDNESS.w * saturate(dot(BALDNESS.xyz, vec3f(1.0, bumps.grain.xz)));
  return mix(grass, EARTH, bald) * (1.0 - WETNESS.x * snowMaterial.thawing * meltingCover(WETNESS.y * depth, bumps));
}

/// Bands of warm and dark stone, laid down level.
fn rockAlbedo(height: f32, bumps: Bumps) -> vec3f {
  let strata = arc((height + FOLDING * bumps.broad.z) / STRATUM) / ARC_HEIGHT;
  return mix(DARK_STONE, WARM_STONE, saturate(dot(WARMTH, vec3f(1.0, strata, bumps.broad.z))));
}

/// The same patches and about the same colours, with none of the texture.
fn plainBareAt(slid: f32, rocky: f32, depth: f32, bumps: Bumps) -> Bare {
  let roughness = saturate(MEAN_ROUGHNESS + dot(noiseOf(bumps).xy, PATCHES.xy));
  let hiding = mix(PLAIN_HIDING, vec2f(HIDING_DEPTHS.y, MELTING_EDGE), snowMaterial.thawing);
  let cover = saturate((depth - roughness * hiding.x) / hiding.y);
  return Bare(1.0 - cover * (1.0 - slid), mix(mix(MOSS, STRAW, roughness), PLAIN_STONE, rocky), vec2f());
}

/// `upward` is that part of the normal. Snow that is `held` stays on any slope, as in a trace's walls or a heap.
fn bareAt(height: f32, upward: f32, depth: f32, held: bool, bumps: Bumps) -> Bare {
  let ledges = upward + dot(vec3f(bumps.broad.zx, bumps.ripples.y), LEDGES);
  let steep = ramp(SLIDING_LIMITS.yx, ledges);
  let slid = MOST_SLID * steep * saturate((SAFE_UPWARD - upward) / SAFE_EDGE) * f32(!held);
  let rocky = saturate((TURF_LIMITS.y - upward) / (TURF_LIMITS.y - TURF_LIMITS.x));
  if PLAIN {
    return plainBareAt(slid, rocky, depth, bumps);
  }
  let cover = mix(freshCover(depth, bumps), meltingCover(depth, bumps), snowMaterial.thawing);
  return Bare(
    1.0 - cover * (1.0 - slid),
    mix(turfAlbedo(depth, bumps), rockAlbedo(height, bumps), rocky),
    mix(BARE_SLOPES.x * bumps.grain.yx, BARE_SLOPES.y * (bumps.broad.xy + bumps.ripples.xy), rocky),
  );
}
