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
  let reach = reachOf(disc);
  let middle = center - 0.5;
  let bottom = min(middle.y + reach, view.size.y - 1.0);
  for (var y = max(ceil(middle.y - reach), 0.0); y <= bottom; y += 1.0) {
    let down = y - middle.y;
    let halfChord = sqrt(max(reach * reach - down * down, 0.0));
    let right = min(middle.x + halfChord, view.size.x - 1.0);
    var x = max(ceil(middle.x - halfChord), 0.0);
    for (var index = splatIndex(view, vec2f(x, y), layer); x <= right; index++) {
      splatPixel(index, coverage(disc, length(vec2f(x - middle.x, down))), 0.5);
      x += 1.0;
    }
  }
}
