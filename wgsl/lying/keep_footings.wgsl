// Writes the cells of a piece into the store of footings.
import package::lib::math::ramp;
import package::lying::footing::{Footing, footingIndex, packFooting};
import package::lying::piece::{isInPiece, LAYERS, piece};
import package::lying::samples::{AT_STEP, AT_WALL, before, BREADTH_SHIFT, indexOf, samples};

var<storage, read_write> footings: array<vec4u>;

/// The grid cannot show snow on what is three cells wide, and can from four.
/// These are the shares of the samples there that are at no edge.
const RESOLVED = vec2f(0.34, 0.5);
const LEAST_LACK = 1e-20;

fn footingOf(cell: vec2i, layer: i32) -> Footing {
  let index = indexOf(cell, layer);
  if !isInPiece(cell) || samples[index].links == 0u {
    return Footing();
  }
  let found = samples[index];
  let state = before[index];
  let isAtStep = (found.flags & AT_STEP) != 0u;
  let inset = length(found.toEdge);
  var inwardness = -log(max(state.x, LEAST_LACK));
  var slope = 0.0;
  if inset > 0.0 {
    inwardness *= select(0.5 / inset, 1.0, isAtStep);
    slope = dot(found.slope, found.toEdge) / inset;
  }
  let share = state.z * ramp(RESOLVED, state.y);
  let isAtWall = (found.flags & AT_WALL) != 0u;
  let height = piece.base + found.height;
  let breadth = found.flags >> BREADTH_SHIFT;
  return Footing(height, state.w, inwardness, share, found.toEdge, slope, isAtStep, isAtWall, breadth, found.links);
}

@compute @workgroup_size(64)
fn keep(@builtin(global_invocation_id) id: vec3u) {
  if i32(id.x) >= piece.kept.x {
    return;
  }
  let cell = piece.firstKept + vec2i(id.xy);
  for (var layer = 0; layer < LAYERS; layer++) {
    let index = piece.storeStart + footingIndex(cell, layer, piece.storeSide);
    footings[index] = packFooting(footingOf(cell - piece.firstCell, layer));
  }
}
