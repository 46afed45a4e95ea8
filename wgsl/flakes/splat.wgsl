// Splatting: adds flakes' coverage to a buffer of pixels with atomics, without the rasteriser.
import package::flakes::bins::{splatFromCoverage, splatIndex};
import package::flakes::light::ILLUMINATION_BITS;
import package::flakes::projection::Disc;
import package::flakes::scenic::SCENIC;
import package::lib::math::square;
import package::lib::view::View;

/// True on a software adapter: see `keepGreater`.
override SPARES_MAXIMA: bool = false;

/// The two words are interleaved so that they share a cache line.
struct LitSplat {
  sum: atomic<u32>,
  /// From the highest bit: the weight, the side of the lens and the illumination of the flake that covers most of the
  /// pixel.
  heaviest: atomic<u32>,
}

/// For each pixel, the sum of its splats. Unlit flakes use `splats`, and lit ones `litSplats`.
var<storage, read_write> splats: array<atomic<u32>>;
var<storage, read_write> litSplats: array<LitSplat>;

/// A weight has the six bits above the side and the illumination: see `weightOf`.
const WEIGHT_MASK = 63u << (ILLUMINATION_BITS + 1u);
/// The least coverage that a weight tells apart.
const LIGHTEST = 1.0 / 32768.0;

/// In pixels, with room to spare. Chromium guards a loop with a second counter unless its bound is a constant.
const WIDEST_DISC = 64;

/// What a flake adds besides its coverage.
struct SplatStyle {
  side: u32,
  illumination: u32,
  /// From 0 to 1, added before the splat is truncated to an integer. As dither, it keeps the faintest flakes from
  /// vanishing.
  rounding: f32,
}

/// An atomic maximum. SwiftShader takes one shared lock for each, which would be half of its time for binning.
/// Exchanging first gives the same result, and needs the maximum only if a greater word was displaced.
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

/// The logarithm of a coverage, in steps of a quarter of an octave, in a word's top six bits. They are four bits of the
/// float's exponent and two of its mantissa: from `LIGHTEST` up to 2, the other exponent bits do not change.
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
  keepGreater(pixel, weightOf(covered) | (style.side << ILLUMINATION_BITS) | style.illumination);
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
