// Adds flakes' light straight to the pixels that they cover, with no rasteriser.
import package::flakes::bins::{splatFromCoverage, splatIndex};
import package::flakes::light::ILLUMINATION_BITS;
import package::flakes::projection::{coverage, Disc, reachOf};
import package::flakes::scenic::LIT_APART;
import package::lib::view::View;

var<storage, read_write> splats: array<atomic<u32>>;
/// For each pixel, the layer and the illumination of the flake that covers most of it. Unlike sums, they fit one word.
var<storage, read_write> splatLights: array<atomic<u32>>;

/// What a flake adds besides its coverage.
struct SplatStyle {
  layer: u32,
  illumination: u32,
  /// From 0 to 1: keeps the faintest flakes from vanishing.
  rounding: f32,
}

fn splatPixel(pixel: i32, covered: f32, style: SplatStyle) {
  let splat = splatFromCoverage(covered);
  atomicAdd(&splats[pixel], u32(i32(splat + style.rounding)));
  if LIT_APART {
    let weight = u32(i32(127.0 * sqrt(sqrt(saturate(covered)))));
    atomicMax(&splatLights[pixel], ((2u * weight + style.layer) << ILLUMINATION_BITS) | style.illumination);
  }
}

/// Covers the same pixels by the same amounts as the disc's billboard would.
fn splatDisc(view: View, center: vec2f, disc: Disc, style: SplatStyle) {
  let reach = reachOf(disc);
  let middle = center - 0.5;
  let bottom = min(middle.y + reach, view.size.y - 1.0);
  for (var y = max(ceil(middle.y - reach), 0.0); y <= bottom; y += 1.0) {
    let down = y - middle.y;
    let halfChord = sqrt(max(reach * reach - down * down, 0.0));
    let right = min(middle.x + halfChord, view.size.x - 1.0);
    var x = max(ceil(middle.x - halfChord), 0.0);
    for (var pixel = splatIndex(view, vec2f(x, y)); x <= right; pixel++) {
      splatPixel(pixel, coverage(disc, length(vec2f(x - middle.x, down))), style);
      x += 1.0;
    }
  }
}
