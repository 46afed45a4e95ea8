// Fills the room for drifts with snow from the open ground around. A first blur spreads each cell's demand over the
// cells that can supply it. Those give what they can, and a second blur carries that back to the cells that asked.
// Both blurs have the same weights, so no snow is made or lost.
import package::lib::math::square;
import package::lying::drift_cells::{driftedCells, driftedIndex, drifting, isInGrid, obstacleAt};

/// The blur is separable: a pass along x, and then one along z.
override ALONG_Z: bool = false;
/// False for the blur of the demand, and true for that of what is given.
override GIVES: bool = false;

var<storage> unblurred: array<f32>;
var<storage, read_write> blurred: array<f32>;

/// In metres: how far snow comes from.
const FETCH = 20.0;
/// The greatest share of its snow that a cell gives: from this range's start in the open, to its end beside a corner.
const GIVEN_SHARES = vec2f(0.45, 0.9);
/// The scouring from which a cell counts as beside a corner.
const CORNER_SCOURING = 4.0;

fn sourceAt(at: vec2i) -> f32 {
  if !ALONG_Z && !GIVES {
    return driftedCells[driftedIndex(at)].room * obstacleAt(at).open;
  }
  return unblurred[driftedIndex(at)];
}

fn blurAt(at: vec2i) -> f32 {
  let reach = max(i32(FETCH / drifting.cellSize), 2);
  let axis = select(vec2i(1, 0), vec2i(0, 1), ALONG_Z);
  var sum = 0.0;
  var weights = 0.0;
  for (var step = 1 - reach; step < reach; step++) {
    let weight = square(1.0 - square(f32(step) / f32(reach)));
    let tap = at + axis * step;
    sum += weight * (sourceAt(tap) * f32(isInGrid(tap)));
    weights += weight;
  }
  return sum / weights;
}

/// Erodes a cell, and returns what it gave as a share of the demand. Drifted snow is packed hard, and is not eroded.
fn give(at: vec2i, demand: f32) -> f32 {
  let cell = driftedCells[driftedIndex(at)];
  let share = mix(GIVEN_SHARES.x, GIVEN_SHARES.y, saturate((cell.scouring - 1.0) / (CORNER_SCOURING - 1.0)));
  let loose = max(share * drifting.supply + min(cell.onGround, 0.0), 0.0) * saturate(cell.scouring);
  let given = loose * (1.0 - exp(-demand * cell.scouring / (loose + 1e-6)));
  driftedCells[driftedIndex(at)].onGround = cell.onGround - given;
  return given * obstacleAt(at).open / max(demand, 1e-9);
}

@compute @workgroup_size(64)
fn share(@builtin(global_invocation_id) id: vec3u) {
  let at = vec2i(id.xy);
  let index = driftedIndex(at);
  let found = blurAt(at);
  if !ALONG_Z {
    blurred[index] = found;
  } else if !GIVES {
    blurred[index] = give(at, found);
  } else {
    driftedCells[index].onGround += driftedCells[index].room * min(found, 1.0);
  }
}
