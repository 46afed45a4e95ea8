// Adds flakes' light straight to the pixels that they cover, with no rasteriser.
import package::flakes::bins::{splatFromCoverage, splatIndex};
import package::flakes::light::ILLUMINATION_BITS;
import package::flakes::projection::Disc;
import package::flakes::scenic::SCENIC;
import package::lib::math::square;
import package::lib::view::View;

/// True on a software adapter: see `keepGreater`.
override SPARES_MAXIMA: bool = false;

/// For each pixel, the sum of its splats. If flakes are lit, the next word has the layer and the illumination of the
/// one that covers most of it: side by side, the two share a line of the cache.
var<storage, read_write> splats: array<atomic<u32>>;

/// A weight has the bits that the layer and the illumination leave.
const HEAVIEST = f32((1u << (31u - ILLUMINATION_BITS)) - 1u);

/// In pixels, with room to spare. Chromium guards a loop with a second counter unless its bound is a constant.
const WIDEST_DISC = 64;

/// What a flake adds besides its coverage.
struct SplatStyle {
  layer: u32,
  illumination: u32,
  /// From 0 to 1: keeps the faintest flakes from vanishing.
  rounding: f32,
}

/// SwiftShader takes one lock for every atomic maximum, which would be half of its time for binning. Exchanging first
/// gives the same result, and needs the maximum only where a greater word was there.
fn keepGreater(index: i32, word: u32) {
  if !SPARES_MAXIMA {
    atomicMax(&splats[index], word);
    return;
  }
  let displaced = atomicExchange(&splats[index], word);
  if displaced > word {
    atomicMax(&splats[index], displaced);
  }
}

fn splatPixel(pixel: i32, covered: f32, style: SplatStyle) {
  let splat = u32(i32(splatFromCoverage(covered) + style.rounding));
  if !SCENIC {
    atomicAdd(&splats[pixel], splat);
    return;
  }
  let weight = u32(i32(HEAVIEST * sqrt(sqrt(abs(covered)))));
  atomicAdd(&splats[2 * pixel], splat);
  keepGreater(2 * pixel + 1, ((2u * weight + style.layer) << ILLUMINATION_BITS) | style.illumination);
}

/// Covers the same pixels by the same amounts as the billboard of a sharp disc would.
fn splatDisc(view: View, center: vec2f, disc: Disc, style: SplatStyle) {
  let reach = disc.radius + 0.5;
  let middle = center - 0.5;
  let bottom = min(middle.y + reach, view.size.y - 1.0);
  for (var y = max(ceil(middle.y - reach), 0.0); y <= bottom; y += 1.0) {
    let downSquared = square(y - middle.y);
    let halfChord = sqrt(max(reach * reach - downSquared, 0.0));
    let left = i32(max(ceil(middle.x - halfChord), 0.0));
    let end = i32(min(middle.x + halfChord + 1.0, view.size.x));
    let rowStart = splatIndex(view, vec2f(0.0, y));
    for (var column = 0; column < WIDEST_DISC; column++) {
      let x = left + column;
      if x >= end {
        break;
      }
      let inset = reach - sqrt(square(f32(x) - middle.x) + downSquared);
      splatPixel(rowStart + x, disc.opacity * min(inset, 1.0), style);
    }
  }
}
