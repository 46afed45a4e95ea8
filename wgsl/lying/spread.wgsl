// Blurs the cover of each surface along one axis. Snow that meets a wall drops at its foot, so the blur stops there.
import package::lib::math::ramp;
import package::lying::bands::BAND_RADII;
import package::lying::links::{linkedStorey, MINUS_X, MINUS_Z, PLUS_X, PLUS_Z, stepAlong};
import package::lying::piece::piece;
import package::lying::samples::{after, before, indexOf, samples, storeysIn};

override ALONG_Z: bool = false;

/// The summed `barrier` along a path: from the first value no snow gets through, and up to the second all does.
const PASSING = vec2f(0.6, 0.25);
/// In metres: the blur radius of the sky's light. It passes through walls, which shades the ground at their foot.
const SKY_RADIUS = 1.2;

struct Sums {
  cover: vec4f,
  weights: vec4f,
}

fn sumsAlong(start: vec2i, startStorey: i32, direction: i32) -> Sums {
  var sums = Sums();
  var cell = start;
  var storey = startStorey;
  var index = indexOf(cell, storey);
  var walls = samples[index].barrier;
  for (var metres = piece.cellSize; metres < BAND_RADII.z; metres += piece.cellSize) {
    storey = linkedStorey(samples[index].links, direction);
    if storey < 0 {
      break;
    }
    cell += stepAlong(direction);
    index = indexOf(cell, storey);
    walls += samples[index].barrier;
    let across = metres / vec4f(BAND_RADII, SKY_RADIUS);
    let bell = saturate(1.0 - across * across);
    let weights = bell * bell * vec4f(vec3f(ramp(PASSING, walls)), 1.0);
    sums.cover += weights * before[index];
    sums.weights += weights;
  }
  return sums;
}

@compute @workgroup_size(64)
fn spread(@builtin(global_invocation_id) id: vec3u) {
  let cell = vec2i(id.xy);
  if cell.x >= piece.cells.x {
    return;
  }
  for (var remaining = storeysIn(cell); remaining != 0u; remaining &= remaining - 1u) {
    let storey = i32(firstTrailingBit(remaining));
    let index = indexOf(cell, storey);
    let ahead = sumsAlong(cell, storey, select(PLUS_X, PLUS_Z, ALONG_Z));
    let behind = sumsAlong(cell, storey, select(MINUS_X, MINUS_Z, ALONG_Z));
    after[index] = (before[index] + ahead.cover + behind.cover) / (1.0 + ahead.weights + behind.weights);
  }
}
