// Joins each sample to those in the neighbouring cells that continue its surface, in whichever storey they are.
import package::lying::links::{DIRECTIONS, stepAlong};
import package::lying::piece::{buriedStep, isInPiece, piece};
import package::lying::samples::{BARE, indexOf, samples, storeysIn};

/// Metres by which two samples miss each other's planes, beyond what a crease between them explains.
fn misfit(first: i32, second: i32, step: vec2f) -> f32 {
  let rises = vec2f(dot(samples[first].slope, step), dot(samples[second].slope, step)) * piece.cellSize;
  let rise = samples[second].height - samples[first].height;
  return abs(rise - 0.5 * (rises.x + rises.y)) - 0.5 * abs(rises.x - rises.y);
}

fn canJoin(index: i32) -> bool {
  return samples[index].height > 0.0 && (piece.joinsBare == 1u || (samples[index].flags & BARE) == 0u);
}

/// The storey of the cell at `cell + step` that continues a sample best, or −1.
fn continuationOf(cell: vec2i, storey: i32, step: vec2i) -> i32 {
  // Ground is rarely a plane over a wide cell.
  const ROUGHNESS = 0.15;
  var least = buriedStep() + ROUGHNESS * piece.cellSize;
  var best = -1;
  for (var remaining = storeysIn(cell + step); remaining != 0u; remaining &= remaining - 1u) {
    let other = i32(firstTrailingBit(remaining));
    let index = indexOf(cell + step, other);
    if canJoin(index) {
      let missed = misfit(indexOf(cell, storey), index, vec2f(step));
      best = select(best, other, missed < least);
      least = min(least, missed);
    }
  }
  return best;
}

/// Two samples are linked only if each is the other's best continuation, so every link is mutual.
fn linksOf(cell: vec2i, storey: i32) -> u32 {
  var links = 0u;
  for (var direction = 0; direction < DIRECTIONS; direction++) {
    let step = stepAlong(direction);
    if isInPiece(cell + step) {
      let other = continuationOf(cell, storey, step);
      if other >= 0 && continuationOf(cell + step, other, -step) == storey {
        links |= u32(other + 1) << u32(2 * direction);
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
  for (var remaining = storeysIn(cell); remaining != 0u; remaining &= remaining - 1u) {
    let storey = i32(firstTrailingBit(remaining));
    let index = indexOf(cell, storey);
    if canJoin(index) {
      samples[index].links = linksOf(cell, storey);
    }
  }
}
