// Blurs the cover of each surface along one axis. Snow that meets a wall drops at its foot, so the blur stops there.
import package::lib::math::ramp;
import package::lying::bands::BAND_RADII;
import package::lying::links::{linkedLayer, stepAlong};
import package::lying::piece::piece;
import package::lying::samples::{after, before, indexOf, layersIn, samples};

override ALONG_Z: bool = false;

/// The amounts of wall at which none of the snow gets through, and at which all does.
const PASSING = vec2f(0.6, 0.25);
/// The sky's light is blurred by so many metres, and through walls, which shades the ground at their foot.
const SKY_RADIUS = 1.2;

struct Sums {
  cover: vec4f,
  weights: vec4f,
}

fn sumsAlong(start: vec2i, startLayer: i32, way: i32) -> Sums {
  var sums = Sums();
  var cell = start;
  var layer = startLayer;
  var index = indexOf(cell, layer);
  var walls = samples[index].barrier;
  for (var metres = piece.cellSize; metres < BAND_RADII.z; metres += piece.cellSize) {
    layer = linkedLayer(samples[index].links, way);
    if layer < 0 {
      break;
    }
    cell += stepAlong(way);
    index = indexOf(cell, layer);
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
  for (var left = layersIn(cell); left != 0u; left &= left - 1u) {
    let layer = i32(firstTrailingBit(left));
    let index = indexOf(cell, layer);
    let ahead = sumsAlong(cell, layer, select(0, 1, ALONG_Z));
    let behind = sumsAlong(cell, layer, select(2, 3, ALONG_Z));
    after[index] = (before[index] + ahead.cover + behind.cover) / (1.0 + ahead.weights + behind.weights);
  }
}
