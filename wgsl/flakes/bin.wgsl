// Culls a flake, and draws it at once if it is a speck. The few larger ones are listed for sort.wgsl, which keeps
// their long, divergent path out of the kernel that every flake runs.
import package::flakes::bins::splatIndex;
import package::flakes::classes::classOf;
import package::flakes::light::visibleAt;
import package::flakes::sighting::{imageOf, insideGlass, layerOf, lightOf, NEAREST_DEPTH, Sighting};
import package::flakes::splat::{Ink, splatPixel};
import package::glass::optics::Ball;
import package::lamp::lamp::lampOn;
import package::lib::view::View;
import package::lists::marks::mark;
import package::vehicle::car::Car;

/// False to simulate without drawing.
override BINS: bool = true;

/// A flake that reaches less far than this, in pixels, puts all its light in one.
const SPECK_REACH = 0.4;

fn bin(view: View, ball: Ball, car: Car, flake: Sighting, wordsPerClass: u32, slot: u32) {
  let image = imageOf(view, flake);
  let beyondEdges = abs(image.center - 0.5 * view.size) - 0.5 * view.size;
  let outside = max(beyondEdges.x, beyondEdges.y);
  // Conditions are joined with & rather than &&, which would branch.
  let shown = (image.depth >= NEAREST_DEPTH) & (flake.opacity > 0.0) & !insideGlass(ball, flake.position);
  let layer = layerOf(ball, flake.position);
  if shown & (image.reach >= SPECK_REACH) & (outside < image.reach + 1.0) {
    mark(classOf(image.reach, layer) * wordsPerClass, slot);
  } else if shown & (outside < 0.0) {
    let light = lightOf(image.radius, flake.opacity * visibleAt(view, image.center, image.depth));
    let rounding = f32(i32(flake.bits >> 24u)) * (1.0 / 256.0);
    let ink = Ink(layer, lampOn(car, flake.position), rounding);
    splatPixel(view, splatIndex(view, image.center, 0u), min(light, 1.0), ink);
  }
}
