// The snow that the weather has laid, worked out from its history. src/snow/lying/snowpack.ts is its twin.
import package::lib::place::metresOf;
import package::lying::drift_map::driftMap;
import package::world::overhead::{shelterAt, shelterSampler};
import package::world::showers::shaftProfile;
import package::world::world::HAS_SCENERY;

struct Cover {
  /// The depth of the snow that lay at the start, in metres.
  startDepth: f32,
  /// Millimetres of water in that snow.
  startWater: f32,
  stratumCount: u32,
  /// Metres of depth for each millimetre of water, to use where no snow lay at the start.
  startBulk: f32,
  /// The first cell of the drifts' window.
  firstCell: vec2i,
  /// The place of the first corner of `driftMap`, which holds the drifts around the scenery.
  banksCorner: vec2i,
  /// One over that map's width in metres, or 0 if there is none.
  banksScale: f32,
}

/// Snow that fell in one spell from one cloud, as it has settled, and the water that ran off after it.
struct Stratum {
  center: vec2i,
  /// Of the shower, in metres; 0 if it fell everywhere.
  radius: f32,
  /// In millimetres.
  water: f32,
  /// In metres.
  depth: f32,
  /// Millimetres of water, taken from this stratum and all under it.
  @size(12) melt: f32,
}

struct Pack {
  /// In millimetres.
  water: f32,
  /// In metres.
  depth: f32,
  /// Metres of depth for each millimetre of water, which is still known when both have melted away.
  bulk: f32,
}

const MOST_STRATA = 32u;

var<uniform> cover: Cover;
var<uniform> strata: array<Stratum, MOST_STRATA>;

/// The snowpack as if there were no scenery. `openness` is the share of the snowfall that crowns let through.
fn openSnowpackAt(place: vec2i, openness: f32) -> Pack {
  var pack = Pack(cover.startWater, cover.startDepth, cover.startBulk);
  pack.bulk = select(pack.bulk, pack.depth / pack.water, pack.water > 1e-6);
  for (var i = 0u; i < cover.stratumCount; i++) {
    let stratum = strata[i];
    let underShower = shaftProfile(metresOf(place - stratum.center), stratum.radius);
    let share = openness * select(1.0, underShower, stratum.radius > 0.0);
    let water = pack.water + share * stratum.water;
    let depth = pack.depth + share * stratum.depth;
    let kept = select(0.0, 1.0 - stratum.melt / water, water > stratum.melt);
    pack = Pack(water * kept, depth * kept, select(pack.bulk, depth / water, water > 1e-6));
  }
  return pack;
}

/// The snowpack on the ground, with the scenery's shelter and the drifts around it.
fn snowpackAt(place: vec2i, openness: f32) -> Pack {
  let pack = openSnowpackAt(place, openness);
  if !HAS_SCENERY {
    return pack;
  }
  let share = shelterAt(place).x;
  let uv = metresOf(place - cover.banksCorner) * cover.banksScale;
  let banked = textureSampleLevel(driftMap, shelterSampler, uv, 0.0);
  let depth = max(mix(banked.y, pack.depth + banked.x, share), 0.0);
  return Pack(depth / pack.bulk, depth, pack.bulk);
}
