// One Jacobi sweep toward the blanket's shape. Its lack of depth diffuses in from every edge like heat (after
// Festenberg & Gumhold 2011), so its outline is smooth whatever the grid, and it stays low on a narrow thing.
import package::lying::footing::ROUNDING_CELLS;
import package::lying::links::{DIRECTIONS, linkedStorey, stepAlong};
import package::lying::piece::piece;
import package::lying::resting::restingShareOn;
import package::lying::samples::{after, before, indexOf, samples, storeysIn};
import package::lying::shape::{packShape, Shape, unpackShape};

/// The decay term of the screened Poisson equation, by which the lack falls by e in `ROUNDING_CELLS`.
const SCREENING = 1.0 / (ROUNDING_CELLS * ROUNDING_CELLS);
/// The weight of a sample's own share and own height, against a weight of 1 for each neighbour.
const FIRMNESS = 1.0;

/// Each field becomes a weighted mean over the linked samples. The vectors here are (weighted sum, sum of weights).
fn relaxed(cell: vec2i, index: i32) -> Shape {
  let here = samples[index];
  var lack = vec2f(here.barrier, here.barrier + SCREENING);
  var interior = vec2f(unpackShape(before[index]).interior, 1.0);
  var share = vec2f(restingShareOn(here.slope), 1.0) * FIRMNESS;
  var lift = vec2f(0.0, FIRMNESS);
  for (var axis = 0; axis < 2; axis++) {
    var lifts = vec2f();
    for (var direction = axis; direction < DIRECTIONS; direction += 2) {
      let storey = linkedStorey(here.links, direction);
      if storey >= 0 {
        let beside = indexOf(cell + stepAlong(direction), storey);
        let shape = unpackShape(before[beside]);
        lack += vec2f(shape.lack, 1.0);
        interior += vec2f(shape.interior, 1.0);
        share += vec2f(shape.share, 1.0);
        lifts += vec2f(samples[beside].height - here.height + shape.lift, 1.0);
      }
    }
    // An axis counts only with both neighbours, since one alone would level a slope.
    lift += select(vec2f(), lifts, lifts.y == 2.0);
  }
  return Shape(lack.x / lack.y, interior.x / interior.y, share.x / share.y, lift.x / lift.y);
}

@compute @workgroup_size(64)
fn relax(@builtin(global_invocation_id) id: vec3u) {
  let cell = vec2i(id.xy);
  if cell.x >= piece.cells.x {
    return;
  }
  for (var remaining = storeysIn(cell); remaining != 0u; remaining &= remaining - 1u) {
    let storey = i32(firstTrailingBit(remaining));
    let index = indexOf(cell, storey);
    if samples[index].links != 0u {
      after[index] = packShape(relaxed(cell, index));
    }
  }
}
