// One sweep toward the blanket's shape. Its lack of depth spreads in from every edge like heat (after Festenberg &
// Gumhold 2011), so its outline is smooth whatever the grid, and it stays low on a narrow thing.
//
// A sample's four numbers are: its lack, from 0 to 1; the share of the samples around it that are at no edge; the
// share of the snow that stays on its slope; and the metres by which it is lifted to smooth over bumps.
import package::lying::footing::ROUNDING_CELLS;
import package::lying::links::{linkedLayer, stepAlong};
import package::lying::piece::piece;
import package::lying::resting::restingShareOn;
import package::lying::samples::{after, before, indexOf, layersIn, samples};

const SCREENING = 1.0 / (ROUNDING_CELLS * ROUNDING_CELLS);
/// How firmly a sample keeps its own share and its own height, against a pull of 1 from each neighbour.
const FIRMNESS = 1.0;

fn relaxed(cell: vec2i, index: i32) -> vec4f {
  let here = samples[index];
  var lack = vec2f(here.barrier, here.barrier + SCREENING);
  var inner = vec2f(before[index].y, 1.0);
  var share = vec2f(restingShareOn(here.slope), 1.0) * FIRMNESS;
  var lift = vec2f(0.0, FIRMNESS);
  for (var axis = 0; axis < 2; axis++) {
    var lifts = vec2f();
    for (var way = axis; way < 4; way += 2) {
      let layer = linkedLayer(here.links, way);
      if layer >= 0 {
        let beside = indexOf(cell + stepAlong(way), layer);
        let state = before[beside];
        lack += vec2f(state.x, 1.0);
        inner += vec2f(state.y, 1.0);
        share += vec2f(state.z, 1.0);
        lifts += vec2f(samples[beside].height - here.height + state.w, 1.0);
      }
    }
    // One side alone would level a slope.
    lift += select(vec2f(), lifts, lifts.y == 2.0);
  }
  return vec4f(lack.x / lack.y, inner.x / inner.y, share.x / share.y, lift.x / lift.y);
}

@compute @workgroup_size(64)
fn relax(@builtin(global_invocation_id) id: vec3u) {
  let cell = vec2i(id.xy);
  if cell.x >= piece.cells.x {
    return;
  }
  for (var left = layersIn(cell); left != 0u; left &= left - 1u) {
    let layer = i32(firstTrailingBit(left));
    let index = indexOf(cell, layer);
    if samples[index].links != 0u {
      after[index] = relaxed(cell, index);
    }
  }
}
