// Fills the room for drifts with snow from the open ground around. Each cell hears the demand within its reach, gives
// what it can, and that is shared among the cells that asked. Both ways use one blur, so no snow is made or lost.
import package::lib::math::square;
import package::lying::drift_cells::{driftedCells, driftedIndex, drifting, isInGrid, obstacleAt};

/// A blur takes a pass along x, and then one along z. The first blur is of the demand, and the second of what is given.
override ALONG_Z: bool = false;
override GIVES: bool = false;

var<storage> unblurred: array<f32>;
var<storage, read_write> blurred: array<f32>;

/// In metres: how far snow comes from.
const FETCH = 20.0;
/// The shares of its snow that open ground gives at most, and that ground beside a corner does.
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
  var sums = vec2f();
  for (var step = 1 - reach; step < reach; step++) {
    let weight = square(1.0 - square(f32(step) / f32(reach)));
    sums += weight * vec2f(sourceAt(at + axis * step) * f32(isInGrid(at + axis * step)), 1.0);
  }
  return sums.x / sums.y;
}

/// Takes a cell's snow, and returns that as a share of the demand. A drift is hard, and gives none of its own.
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
