// Where trees stand, as far as the eye can see. src/systems/meshes/woods.ts is its twin, for those near by.
import package::lib::math::ramp;
import package::lib::noise::latticeNoise;
import package::lib::place::metresOf;

struct Woods {
  /// The place of the clearing.
  home: vec2i,
  salt: u32,
  /// The height from the eye at which trees end.
  treeLine: f32,
  /// The metres from the eye at which the list of standing bodies ends, and at which single trees do.
  ranges: vec2f,
}

var<uniform> woods: Woods;

/// The chance that a cell holds a tree, in the open and in a grove.
const STOCKING = vec2f(0.02, 0.7);
/// The noise over which a grove closes, and the metres from the clearing over which forests and plains take over.
const GROVE_EDGE = vec2f(0.02, 0.32);
const FORESTS_RISE = vec2f(100.0, 450.0);
/// How much their noise counts, and its bias.
const FORESTS = vec2f(1.7, 0.12);
/// Trees thin out over this many metres under the tree line. The steepest ground that holds one is this upward.
const THINNING = 200.0;
const STEEPEST_WOODED = 0.86;
/// Single trees shrink away over this last share of their range.
const LAST_TREES = 0.35;

/// From 0 in the open to 1 in a grove. `fineness` is how much of the small groves to keep.
fn groveAt(place: vec2i, fineness: f32) -> f32 {
  let at = bitcast<vec2u>(place >> vec2u(4u)) + 99u;
  let forests = FORESTS.x * latticeNoise(at, 15u, woods.salt + 1u) + FORESTS.y;
  let away = ramp(FORESTS_RISE, length(metresOf(place - woods.home)));
  return ramp(GROVE_EDGE, fineness * latticeNoise(at, 12u, woods.salt) + forests * away);
}

fn stockingOf(grove: f32, height: f32) -> f32 {
  return mix(STOCKING.x, STOCKING.y, grove) * saturate((woods.treeLine - height) / THINNING);
}

/// From 0 where trees are drawn one by one, to 1 where they are only the colour of the land.
fn mergedAt(range: f32) -> f32 {
  return ramp(woods.ranges.y * vec2f(1.0 - LAST_TREES, 1.0), range);
}
