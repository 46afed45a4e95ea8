// Joins each sample to those in the neighbouring cells that continue its surface, in whichever layer they are.
import package::lying::links::{stepAlong, WAYS};
import package::lying::piece::{buriedStep, isInPiece, piece};
import package::lying::samples::{BARE, indexOf, layersIn, samples};

/// Metres by which two samples miss each other's planes, beyond what a crease between them explains.
fn misfit(first: i32, second: i32, step: vec2f) -> f32 {
  let rises = vec2f(dot(samples[first].slope, step), dot(samples[second].slope, step)) * piece.cellSize;
  let rise = samples[second].height - samples[first].height;
  return abs(rise - 0.5 * (rises.x + rises.y)) - 0.5 * abs(rises.x - rises.y);
}

fn canJoin(index: i32) -> bool {
  return samples[index].height > 0.0 && (piece.joinsBare == 1u || (samples[index].flags & BARE) == 0u);
}

/// The layer one step on that continues a sample best, or −1.
fn continuationOf(cell: vec2i, layer: i32, step: vec2i) -> i32 {
  // Ground is rarely a plane over a wide cell.
  const ROUGHNESS = 0.15;
  var least = buriedStep() + ROUGHNESS * piece.cellSize;
  var best = -1;
  for (var left = layersIn(cell + step); left != 0u; left &= left - 1u) {
    let other = i32(firstTrailingBit(left));
    let index = indexOf(cell + step, other);
    if canJoin(index) {
      let missed = misfit(indexOf(cell, layer), index, vec2f(step));
      best = select(best, other, missed < least);
      least = min(least, missed);
    }
  }
  return best;
}

fn linksOf(cell: vec2i, layer: i32) -> u32 {
  var links = 0u;
  for (var way = 0; way < WAYS; way++) {
    let step = stepAlong(way);
    if isInPiece(cell + step) {
      let other = continuationOf(cell, layer, step);
      if other >= 0 && continuationOf(cell + step, other, -step) == layer {
        links |= u32(other + 1) << u32(2 * way);
      }
    }
  }
  return links;
}

@compute @workgroup_size(64)
fn link(@builtin(global_invocation_id) id: vec3u) {
  let cell = vec2i(id.xy);
  if cell.x >= piece.cells.x {
    return;
  }
  for (var left = layersIn(cell); left != 0u; left &= left - 1u) {
    let layer = i32(firstTrailingBit(left));
    let index = indexOf(cell, layer);
    if canJoin(index) {
      samples[index].links = linksOf(cell, layer);
    }
  }
}
