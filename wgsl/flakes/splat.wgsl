// Adds flakes' light straight to the pixels that they cover, with no rasteriser.
import package::flakes::bins::{SPLAT_UNIT, splatIndex};
import package::flakes::sighting::{coverage, Disc, reachOf};
import package::lib::view::View;

var<storage, read_write> splats: array<atomic<u32>>;

/// Optical depths add where coverages would overshoot. `rounding`, from 0 to 1, keeps the faintest from vanishing.
fn splatPixel(view: View, pixel: vec2i, layer: u32, covered: f32, rounding: f32) {
  let opticalDepth = -log(1.0 - min(covered, 0.996));
  atomicAdd(&splats[splatIndex(view, pixel, layer)], u32(i32(opticalDepth * SPLAT_UNIT + rounding)));
}

/// Covers the same pixels by the same amounts as the disc's billboard would.
fn splatDisc(view: View, center: vec2f, disc: Disc, layer: u32) {
  let first = vec2i(max(ceil(center - 0.5 - reachOf(disc)), vec2f()));
  let last = vec2i(min(floor(center - 0.5 + reachOf(disc)), view.size - 1.0));
  for (var y = first.y; y <= last.y; y++) {
    for (var x = first.x; x <= last.x; x++) {
      let covered = coverage(disc, distance(vec2f(vec2i(x, y)) + 0.5, center));
      if covered > 0.0 {
        splatPixel(view, vec2i(x, y), layer, covered, 0.5);
      }
    }
  }
}
