// Measures, for each sample, the cover that keeps snow off it, and how much wall stands in its cell.
import package::lying::bands::bandsOf;
import package::lying::piece::{heightMaps, piece, STOREYS, TEXELS_PER_CELL};
import package::lying::samples::{after, indexOf, samples};
import package::lying::walls::{barrierIn, COVER_LAYER, texelIn, TEXELS};

/// Snow sifts through leaves and needles, and falls from them, so they keep off only this share.
const FOLIAGE_COVER = 0.6;
/// In metres: walls hold back the snow of surfaces up to this high above the lowest.
const WALLED_HEIGHT = 1.0;
/// In metres: a cover this high hides the sky.
const SHADING_HEIGHT = 0.8;

/// The height of the first thing that snow meets as it falls toward a point: negative for foliage, and 0 for none.
fn coverAbove(point: vec2f, height: f32) -> f32 {
  let texel = vec2i(floor((point - piece.slant * height - piece.coverCorner) / piece.coverTexel));
  if any(texel < vec2i()) || any(texel >= vec2i(textureDimensions(heightMaps))) {
    return 0.0;
  }
  return textureLoad(heightMaps, texel, COVER_LAYER, 0).r;
}

/// xyz: the share of a cell that is covered in each band of bands.wgsl. w: the share that is hidden from the sky.
fn coverOf(cell: vec2i, height: f32, slope: vec2f) -> vec4f {
  let texelSize = piece.cellSize / f32(TEXELS_PER_CELL);
  let vertex = (vec2f(cell * TEXELS_PER_CELL + TEXELS_PER_CELL / 2) + 0.5) * texelSize;
  let leastHeight = piece.headroom + length(slope) * piece.cellSize;
  var sum = vec4f();
  for (var index = 0; index < TEXELS; index++) {
    let point = (vec2f(texelIn(cell, index)) + 0.5) * texelSize;
    let surface = height + dot(slope, point - vertex);
    let cover = coverAbove(point, surface);
    let overhead = abs(cover) - surface;
    if overhead > leastHeight {
      sum += vec4f(bandsOf(overhead), saturate(overhead / SHADING_HEIGHT)) * select(1.0, FOLIAGE_COVER, cover < 0.0);
    }
  }
  return sum / f32(TEXELS);
}

@compute @workgroup_size(64)
fn shade(@builtin(global_invocation_id) id: vec3u) {
  let cell = vec2i(id.xy);
  if cell.x >= piece.cells.x {
    return;
  }
  let wall = barrierIn(cell);
  var lowest = 1e30;
  for (var storey = STOREYS - 1; storey >= 0; storey--) {
    let index = indexOf(cell, storey);
    let height = samples[index].height;
    if height > 0.0 {
      lowest = min(lowest, height);
      samples[index].barrier = select(0.0, wall, height < lowest + WALLED_HEIGHT);
      after[index] = coverOf(cell, height, samples[index].slope);
    }
  }
}
