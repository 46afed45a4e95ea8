// The snow that the weather has laid, worked out from its history. src/snow/lying/snowpack.ts is its twin.
import package::lib::place::metresOf;
import package::lying::drift_map::driftMap;
import package::world::overhead::{shelterAt, shelterSampler};
import package::world::showers::shaftProfile;
import package::world::world::HAS_SCENERY;

struct Cover {
  /// The snow at the start: metres, and millimetres of water.
  startDepth: f32,
  startWater: f32,
  layerCount: u32,
  /// Metres for each millimetre of water in that snow.
  startBulk: f32,
  /// The first cell of the drifts' window.
  firstCell: vec2i,
  /// The place of the first corner of the map of the drifts around the scenery, and one over its width.
  banksCorner: vec2i,
  banksScale: f32,
}

/// Snow that fell in one spell from one cloud, as it has settled, and the water that ran off after it.
struct Layer {
  center: vec2i,
  /// 0 if it fell everywhere.
  radius: f32,
  water: f32,
  depth: f32,
  @size(12) melt: f32,
}

struct Pack {
  /// In millimetres.
  water: f32,
  /// In metres.
  depth: f32,
  /// Depth over water, which is still known when both have melted away.
  bulk: f32,
}

const MOST_STRATA = 32u;

var<uniform> cover: Cover;
var<uniform> layers: array<Layer, MOST_STRATA>;

/// Under no roof. `openness` is the share of the snowfall that crowns let through.
fn openSnowpackAt(place: vec2i, openness: f32) -> Pack {
  var pack = Pack(cover.startWater, cover.startDepth, cover.startBulk);
  pack.bulk = select(pack.bulk, pack.depth / pack.water, pack.water > 1e-6);
  for (var i = 0u; i < cover.layerCount; i++) {
    let layer = layers[i];
    let share = openness * select(1.0, shaftProfile(metresOf(place - layer.center), layer.radius), layer.radius > 0.0);
    let water = pack.water + share * layer.water;
    let depth = pack.depth + share * layer.depth;
    let kept = select(0.0, 1.0 - layer.melt / water, water > layer.melt);
    pack = Pack(water * kept, depth * kept, select(pack.bulk, depth / water, water > 1e-6));
  }
  return pack;
}

/// On the ground.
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
