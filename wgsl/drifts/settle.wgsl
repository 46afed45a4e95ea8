// Turns the flakes' tallies into water, and melts what lies above the snowpack.
import package::drifts::cells::{cells, DriftCell, drifted, tick};
import package::drifts::tally::takeTally;
import package::ground::snowpack::{openSnowpackAt, Pack, snowpackAt};
import package::ground::canopy::opennessAt;
import package::ground::window::{cellOfInvocation, DRIFT_CELL, driftIndex, placeOfCell};
import package::world::showers::shareAt;
import package::world::world::HAS_SCENERY;

/// The snowpack's formula is weighted as this many flakes, so that a few real ones cannot speckle the ground.
const PRIOR_FLAKES = 6.0;

/// The water that the wind may take from a cell. Under scenery it is that of open ground, so that blown snow passes
/// through and does not fill in what the scenery keeps thin.
fn passingWaterOf(pack: Pack, place: vec2i, openness: f32) -> f32 {
  if !HAS_SCENERY {
    return pack.water;
  }
  return max(pack.water, openSnowpackAt(place, openness).water);
}

/// A cell gets the snowfall times the share of its flakes' mass that landed. As a ratio, that is the same however
/// many flakes there are and however fast they come.
@compute @workgroup_size(64)
fn settle(@builtin(global_invocation_id) id: vec3u) {
  let place = placeOfCell(cellOfInvocation(id));
  let index = driftIndex(cellOfInvocation(id));
  let before = cells[index];
  let openness = opennessAt(place);
  let expected = shareAt(place) * openness;
  let pack = snowpackAt(place, openness);

  let tally = takeTally(index);
  let fell = before.fell * tick.remembered + tally.fell;
  let surplus = before.surplus * tick.remembered + tally.landed - expected * tally.fell;
  let heaped = tally.heaped / (DRIFT_CELL * DRIFT_CELL * pack.bulk);
  let deposited = tick.water * surplus / (fell + PRIOR_FLAKES) + heaped;
  // Melt takes the snowpack first, and goes on into whatever lies here besides.
  let melted = select(0.0, max(tick.melt - before.water - expected * tick.water, 0.0), pack.water == 0.0);
  drifted[index] = max(drifted[index] + deposited - melted, -pack.water);
  let water = passingWaterOf(pack, place, openness);
  cells[index] = DriftCell(before.bare, water, pack.depth, pack.bulk, before.goal, fell, surplus);
}
