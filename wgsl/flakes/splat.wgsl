// Adds flakes' light straight to the pixels that they cover, with no rasteriser.
import package::flakes::bins::{splatFromCoverage, splatIndex};
import package::flakes::light::ILLUMINATION_BITS;
import package::flakes::projection::Disc;
import package::flakes::scenic::SCENIC;
import package::lib::math::square;
import package::lib::view::View;

/// True on a software adapter: see `keepGreater`.
override SPARES_MAXIMA: bool = false;

/// Side by side, the two words share a line of the cache.
struct LitSplat {
  sum: atomic<u32>,
  /// The weight, the layer and the illumination of the flake that covers most of the pixel.
  heaviest: atomic<u32>,
}

/// For each pixel, the sum of its splats: the first if flakes are plain, and the second if they are lit.
var<storage, read_write> splats: array<atomic<u32>>;
var<storage, read_write> litSplats: array<LitSplat>;

/// A weight has the six bits that the layer and the illumination leave: see `weightOf`.
const WEIGHT_MASK = 63u << (ILLUMINATION_BITS + 1u);
const LIGHTEST = 1.0 / 32768.0;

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
fn keepGreater(pixel: i32, word: u32) {
  if !SPARES_MAXIMA {
    atomicMax(&litSplats[pixel].heaviest, word);
    return;
  }
  let displaced = atomicExchange(&litSplats[pixel].heaviest, word);
  if displaced > word {
    atomicMax(&litSplats[pixel].heaviest, displaced);
  }
}

/// In a word's top bits, and rising with the coverage in steps of a quarter of an octave. From `LIGHTEST` up to 2,
/// floats differ in only four bits of their exponent.
fn weightOf(covered: f32) -> u32 {
  return (bitcast<u32>(max(covered, LIGHTEST)) << 5u) & WEIGHT_MASK;
}

fn splatPixel(pixel: i32, covered: f32, style: SplatStyle) {
  let splat = u32(i32(splatFromCoverage(covered) + style.rounding));
  if !SCENIC {
    atomicAdd(&splats[pixel], splat);
    return;
  }
  atomicAdd(&litSplats[pixel].sum, splat);
  keepGreater(pixel, weightOf(covered) | (style.layer << ILLUMINATION_BITS) | style.illumination);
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
