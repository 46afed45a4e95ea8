// Adds flakes' light straight to the pixels that they cover, with no rasteriser.
import package::flakes::bins::{splatFromCoverage, splatIndex};
import package::flakes::sighting::{coverage, Disc, reachOf};
import package::lib::view::View;

var<storage, read_write> splats: array<atomic<u32>>;

/// `rounding`, from 0 to 1, keeps the faintest flakes from vanishing.
fn splatPixel(index: i32, covered: f32, rounding: f32) {
  atomicAdd(&splats[index], u32(i32(splatFromCoverage(covered) + rounding)));
}

/// Covers the same pixels by the same amounts as the disc's billboard would.
fn splatDisc(view: View, center: vec2f, disc: Disc, layer: u32) {
  let first = max(ceil(center - 0.5 - reachOf(disc)), vec2f());
  let last = min(floor(center - 0.5 + reachOf(disc)), view.size - 1.0);
  let rowStart = first.x + 0.5 - center.x;
  let corner = splatIndex(view, vec2i(first), layer);
  let width = i32(last.x - first.x) + 1;
  let height = select(0, i32(last.y - first.y) + 1, width > 0);
  for (var y = 0; y < height; y++) {
    let row = corner + y * i32(view.size.x);
    let down = first.y + 0.5 - center.y + f32(y);
    for (var x = 0; x < width; x++) {
      let covered = coverage(disc, length(vec2f(rowStart + f32(x), down)));
      if covered > 0.0 {
        splatPixel(row + x, covered, 0.5);
      }
    }
  }
}
