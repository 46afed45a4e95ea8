// Where trees stand, out to the horizon. src/systems/meshes/woods.ts computes the same on the CPU, for nearby trees.
import package::lib::math::ramp;
import package::lib::noise::latticeNoise;
import package::lib::place::metresOf;

struct Woods {
  /// The place of the clearing.
  home: vec2i,
  salt: u32,
  /// The height from the eye at which trees end.
  treeLine: f32,
  /// In metres from the eye. x: where the list of standing bodies ends. y: where individual trees end.
  ranges: vec2f,
}

var<uniform> woods: Woods;

/// The chance that a cell holds a tree, in the open and in a grove.
const STOCKING = vec2f(0.02, 0.7);
/// The range of noise values over which open land turns into a grove.
const GROVE_EDGE = vec2f(0.02, 0.32);
/// The range of metres from the clearing over which large forests and open stretches fade in.
const FORESTS_RISE = vec2f(100.0, 450.0);
/// These scale and offset the coarse noise that makes those.
const FOREST_NOISE_GAIN = 1.7;
const FOREST_NOISE_BIAS = 0.12;
/// Trees thin out over this many metres below the tree line.
const THINNING = 200.0;
/// The y of the normal of the steepest ground that holds a tree.
const STEEPEST_WOODED = 0.86;
/// Single trees shrink away over this last share of their range.
const LAST_TREES = 0.35;

/// From 0 in the open to 1 in a grove. `fineness` is the weight of the fine noise, which makes small groves.
fn groveAt(place: vec2i, fineness: f32) -> f32 {
  let at = bitcast<vec2u>(place >> vec2u(4u)) + 99u;
  let forests = FOREST_NOISE_GAIN * latticeNoise(at, 15u, woods.salt + 1u) + FOREST_NOISE_BIAS;
  let away = ramp(FORESTS_RISE, length(metresOf(place - woods.home)));
  return ramp(GROVE_EDGE, fineness * latticeNoise(at, 12u, woods.salt) + forests * away);
}

/// The chance that a cell holds a tree.
fn stockingOf(grove: f32, height: f32) -> f32 {
  return mix(STOCKING.x, STOCKING.y, grove) * saturate((woods.treeLine - height) / THINNING);
}

/// From 0 where trees are drawn one by one, to 1 where they are only the colour of the land.
fn mergedAt(range: f32) -> f32 {
  return ramp(woods.ranges.y * vec2f(1.0 - LAST_TREES, 1.0), range);
}
