// Adds flakes' light straight to the pixels that they cover, with no rasteriser.
import package::flakes::bins::{LAMP_LAYER, layerStart, splatFromCoverage, splatIndex};
import package::flakes::sighting::{coverage, Disc, reachOf};
import package::lamp::lamp::HAS_LAMP;
import package::lib::view::View;

var<storage, read_write> splats: array<atomic<u32>>;

/// What a flake adds besides its coverage.
struct Ink {
  layer: u32,
  /// The share of the scene's lamp on it.
  lamp: f32,
  /// From 0 to 1: keeps the faintest flakes from vanishing.
  rounding: f32,
}

/// `pixel` is its index in the first layer.
fn splatPixel(view: View, pixel: i32, covered: f32, ink: Ink) {
  let splat = splatFromCoverage(covered);
  atomicAdd(&splats[pixel + layerStart(view, ink.layer)], u32(i32(splat + ink.rounding)));
  if HAS_LAMP & (splat * ink.lamp >= 1.0) {
    atomicAdd(&splats[pixel + layerStart(view, LAMP_LAYER)], u32(i32(splat * ink.lamp)));
  }
}

/// Covers the same pixels by the same amounts as the disc's billboard would.
fn splatDisc(view: View, center: vec2f, disc: Disc, ink: Ink) {
  let reach = reachOf(disc);
  let middle = center - 0.5;
  let bottom = min(middle.y + reach, view.size.y - 1.0);
  for (var y = max(ceil(middle.y - reach), 0.0); y <= bottom; y += 1.0) {
    let down = y - middle.y;
    let halfChord = sqrt(max(reach * reach - down * down, 0.0));
    let right = min(middle.x + halfChord, view.size.x - 1.0);
    var x = max(ceil(middle.x - halfChord), 0.0);
    for (var pixel = splatIndex(view, vec2f(x, y), 0u); x <= right; pixel++) {
      splatPixel(view, pixel, coverage(disc, length(vec2f(x - middle.x, down))), ink);
      x += 1.0;
    }
  }
}
