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
/// The one colour of rock with plain shading.
const PLAIN_STONE = vec3f(0.2, 0.125, 0.1);

/// Metres of fresh snow that hide the roughest ground.
const FRESH_HIDING_DEPTH = 0.022;
/// Metres of melting snow that hide the roughest ground.
const MELTING_HIDING_DEPTH = 0.11;
/// Metres of depth over which the edge of a melting patch turns white.
const MELTING_EDGE = 0.006;
/// With plain shading: metres of fresh snow under which the roughest ground still shows fully.
const PLAIN_HIDING_DEPTH = 0.003;
/// With plain shading: the further metres over which it turns white.
const PLAIN_FRESH_EDGE = 0.009;

/// Weights of the broad, ripple and grain noises in the ground's roughness, which shapes the melting patches.
const ROUGHNESS_WEIGHTS = vec3f(1.1, 0.8, 0.12);
const MEAN_ROUGHNESS = 0.45;
/// Weights of those noises in the height of tufts of grass, which runs from 0 to `TALLEST_TUFT`.
const TUFT_WEIGHTS = vec3f(0.0, 0.95, 1.15);
const MEAN_TUFT = 0.57;
const TALLEST_TUFT = 0.9;
/// Weight of the grain's slope in that height, which makes tufts lean.
const TUFT_LEAN = 1.7;
/// How far up the tufts `FRESH_HIDING_DEPTH` of snow reaches, in their units of height.
const WHITENING_GAIN = 1.6;
/// How far over a tuft the snow must reach to hide it fully, in the same units.
const WHITENING_EDGE = 0.7;
/// Weights of the three noises in the share of the grass that is straw.
const STRAW_WEIGHTS = vec3f(0.9, 0.8, 0.9);
const MEAN_STRAW = 0.55;
/// How bald the turf is on average, from 0 to 1.
const MEAN_BALDNESS = 0.15;
/// Weights of the grain's slope and of its noise in that.
const BALDNESS_WEIGHTS = vec2f(2.2, -0.8);
/// Share of earth in the colour of a fully bald spot.
const EARTH_WHEN_BALD = 0.7;
/// Share of its brightness that wet ground loses.
const WET_DARKENING = 0.35;
/// Ground is wet wherever snow this many times deeper would cover it.
const WET_DEPTH_RATIO = 1.5;

/// The range of normal.y from all rock to all turf.
const TURF_LIMITS = vec2f(0.83, 0.93);
/// The range of normal.y, with noise, from where snow has slid off to where it stays.
const SLIDING_LIMITS = vec2f(0.67, 0.79);
/// Whatever the noise, snow stays where normal.y is above this.
const SAFE_UPWARD = 0.88;
/// The span of normal.y below that over which sliding fades in.
const SAFE_EDGE = 0.05;
/// Weights of the broad noise, its slope and the ripples' slope in that noise, which breaks a cliff into ledges.
const LEDGE_WEIGHTS = vec3f(0.4, 0.2, 0.15);
/// The largest share of a cliff that loses its snow.
const MOST_SLID = 0.88;
/// Metres of height from one band of rock to the next.
const ROCK_BAND_PERIOD = 53.0;
/// Metres by which the broad noise lifts and lowers the bands.
const FOLDING = 110.0;
/// Share of warm stone in the rock, on average.
const MEAN_WARMTH = 0.4;
/// Weights of the bands and of the broad noise in that share.
const WARMTH_WEIGHTS = vec2f(0.07, 0.7);
/// Scales of the slopes that bump turf and rock.
const TURF_BUMPINESS = 0.5;
const ROCK_BUMPINESS = 0.6;

/// The broad, ripple and grain noises, each from -1 to 1.
fn noiseOf(bumps: Bumps) -> vec3f {
  return vec3f(bumps.broad.z, bumps.ripples.z, bumps.grain.z);
}

/// From 0 to 1: fresh snow whitens the ground grain by grain.
fn freshCover(depth: f32, bumps: Bumps) -> f32 {
  let tufts = clamp(MEAN_TUFT + dot(noiseOf(bumps), TUFT_WEIGHTS) + TUFT_LEAN * bumps.grain.y, 0.0, TALLEST_TUFT);
  let snowLevel = WHITENING_GAIN * sqrt(max(depth, 0.0) / FRESH_HIDING_DEPTH);
  return smoothstep(0.0, WHITENING_EDGE, snowLevel - tufts);
}

/// From 0 to 1: melting snow opens in sharp patches.
fn meltingCover(depth: f32, bumps: Bumps) -> f32 {
  let roughness = saturate(MEAN_ROUGHNESS + dot(noiseOf(bumps), ROUGHNESS_WEIGHTS));
  return saturate((depth - roughness * MELTING_HIDING_DEPTH) / MELTING_EDGE);
}

/// It is darker where snow has just left it wet.
fn turfAlbedo(depth: f32, bumps: Bumps) -> vec3f {
  let grass = mix(MOSS, STRAW, saturate(MEAN_STRAW + dot(noiseOf(bumps), STRAW_WEIGHTS)));
  let baldness = saturate(dot(vec3f(MEAN_BALDNESS, BALDNESS_WEIGHTS), vec3f(1.0, bumps.grain.xz)));
  let darkening = WET_DARKENING * snowMaterial.thawing * meltingCover(WET_DEPTH_RATIO * depth, bumps);
  return mix(grass, EARTH, EARTH_WHEN_BALD * baldness) * (1.0 - darkening);
}

/// Horizontal bands of warm and dark stone.
fn rockAlbedo(height: f32, bumps: Bumps) -> vec3f {
  let band = arc((height + FOLDING * bumps.broad.z) / ROCK_BAND_PERIOD) / ARC_HEIGHT;
  let warmth = dot(vec3f(MEAN_WARMTH, WARMTH_WEIGHTS), vec3f(1.0, band, bumps.broad.z));
  return mix(DARK_STONE, WARM_STONE, saturate(warmth));
}

/// The same patches and about the same colours, with none of the texture.
fn plainBareAt(slid: f32, rocky: f32, depth: f32, bumps: Bumps) -> Bare {
  let roughness = saturate(MEAN_ROUGHNESS + dot(noiseOf(bumps).xy, ROUGHNESS_WEIGHTS.xy));
  let hidingDepth = mix(PLAIN_HIDING_DEPTH, MELTING_HIDING_DEPTH, snowMaterial.thawing);
  let edge = mix(PLAIN_FRESH_EDGE, MELTING_EDGE, snowMaterial.thawing);
  let cover = saturate((depth - roughness * hidingDepth) / edge);
  let turf = mix(MOSS, STRAW, roughness);
  return Bare(1.0 - cover * (1.0 - slid), mix(turf, PLAIN_STONE, rocky), vec2f());
}

/// `upward` is normal.y. Snow that is `held` stays on any slope, as in a trace's walls or a heap.
fn bareAt(height: f32, upward: f32, depth: f32, held: bool, bumps: Bumps) -> Bare {
  let ledges = upward + dot(vec3f(bumps.broad.zx, bumps.ripples.y), LEDGE_WEIGHTS);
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
    mix(TURF_BUMPINESS * bumps.grain.yx, ROCK_BUMPINESS * (bumps.broad.xy + bumps.ripples.xy), rocky),
  );
}
