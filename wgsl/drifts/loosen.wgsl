// Decides how much snow leaves each cell in one round, on the wind and by slumping.
import package::drifts::cells::{cells, drifted, NEIGHBOURS, outflows, tick};
import package::tracks::repose::REPOSE;
import package::ground::window::{cellOfInvocation, DRIFT_CELL, driftIndex, inDriftWindow};
import package::wind::obstacles::breeze;

/// In metres: snow this far below its goal does not blow. As far above it, it blows twice as hard as in the open.
const LEE_DEPTH = 0.5;
/// The most that snow blows, as a multiple of the rate in the open.
const GREATEST_WIND_FACTOR = 3.0;
/// The share of the excess over the angle of repose that slides to a neighbour in one round.
const SLIDING = 0.2;

fn surfaceOf(index: i32) -> f32 {
  return cells[index].bare + cells[index].depth + drifted[index] * cells[index].bulk;
}

@compute @workgroup_size(64)
fn loosen(@builtin(global_invocation_id) id: vec3u) {
  let here = cellOfInvocation(id);
  let index = driftIndex(here);
  let cell = cells[index];
  let aboveGoal = drifted[index] * cell.bulk - cell.goal;
  let windFactor = clamp(1.0 + aboveGoal / LEE_DEPTH, 0.0, GREATEST_WIND_FACTOR);
  let surface = surfaceOf(index);
  var outflow: vec4f;
  for (var side = 0; side < 4; side++) {
    let there = here + NEIGHBOURS[side];
    let blown = windFactor * tick.blown * max(dot(breeze.downwind, vec2f(NEIGHBOURS[side])), 0.0) / DRIFT_CELL;
    let excess = max(surface - surfaceOf(driftIndex(there)) - REPOSE * DRIFT_CELL, 0.0);
    outflow[side] = blown + SLIDING * excess * f32(inDriftWindow(there)) / cell.bulk;
  }
  // No more can leave a cell than it holds.
  let loose = max(cell.water + drifted[index], 0.0);
  outflows[index] = outflow * min(loose / (dot(outflow, vec4f(1.0)) + 1e-9), 1.0);
}
