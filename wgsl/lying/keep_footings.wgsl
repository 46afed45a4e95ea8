// Writes the cells of a piece into the store of footings.
import package::lib::math::ramp;
import package::lying::footing::{Footing, footingIndex, packFooting};
import package::lying::piece::{isInPiece, piece, STOREYS};
import package::lying::samples::{AT_STEP, AT_WALL, before, BREADTH_SHIFT, indexOf, samples};
import package::lying::shape::unpackShape;

var<storage, read_write> footings: array<vec4u>;

/// The range of `Shape.interior` over which snow appears. The grid cannot show snow on what is three cells wide, and
/// can from four.
const RESOLVED = vec2f(0.34, 0.5);
/// Keeps the logarithm finite.
const LEAST_LACK = 1e-20;

fn footingOf(cell: vec2i, storey: i32) -> Footing {
  let index = indexOf(cell, storey);
  if !isInPiece(cell) || samples[index].links == 0u {
    return Footing();
  }
  let found = samples[index];
  let shape = unpackShape(before[index]);
  let isAtStep = (found.flags & AT_STEP) != 0u;
  let isAtWall = (found.flags & AT_WALL) != 0u;
  var footing: Footing;
  footing.height = piece.base + found.height;
  footing.lift = shape.lift;
  footing.inwardness = -log(max(shape.lack, LEAST_LACK));
  footing.share = shape.share * ramp(RESOLVED, shape.interior);
  footing.toEdge = found.toEdge;
  footing.isAtStep = isAtStep;
  footing.isAtWall = isAtWall;
  footing.stepBreadth = found.flags >> BREADTH_SHIFT;
  footing.links = found.links;
  let inset = length(found.toEdge);
  if inset > 0.0 {
    // At a drop, the value is scaled to what it would be half a cell from the edge.
    footing.inwardness *= select(0.5 / inset, 1.0, isAtStep);
    footing.slopeToEdge = dot(found.slope, found.toEdge) / inset;
  }
  return footing;
}

@compute @workgroup_size(64)
fn keep(@builtin(global_invocation_id) id: vec3u) {
  if i32(id.x) >= piece.kept.x {
    return;
  }
  let cell = piece.firstKept + vec2i(id.xy);
  for (var storey = 0; storey < STOREYS; storey++) {
    let index = piece.storeStart + footingIndex(cell, storey, piece.storeSide);
    footings[index] = packFooting(footingOf(cell - piece.firstCell, storey));
  }
}
