// Writes the cells of a piece into the store of footings.
import package::lib::math::ramp;
import package::lying::footing::{Footing, footingIndex, packFooting};
import package::lying::links::{linkedLayer, stepAlong, WAYS};
import package::lying::piece::{isInPiece, LAYERS, piece};
import package::lying::samples::{AT_STEP, before, indexOf, samples};

var<storage, read_write> footings: array<vec4u>;

/// The grid cannot show snow on what is about two cells wide, and can from three. These are the least lacks there.
const RESOLVED = vec2f(0.9, 0.78);
const LEAST_LACK = 1e-20;

/// From 0 to 1: how well the grid resolves the surface around a sample.
fn resolutionAt(cell: vec2i, index: i32) -> f32 {
  var least = before[index].y;
  for (var way = 0; way < WAYS; way++) {
    let layer = linkedLayer(samples[index].links, way);
    if layer >= 0 {
      least = min(least, before[indexOf(cell + stepAlong(way), layer)].y);
    }
  }
  return ramp(RESOLVED, least);
}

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
  let share = state.z * resolutionAt(cell, index);
  return Footing(piece.base + found.height, state.w, inwardness, share, found.toEdge, slope, isAtStep, found.links);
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
