// Culls a flake, and draws it at once if it is a speck. The few larger ones are listed for sort.wgsl, which keeps
// their long, divergent path out of the kernel that every flake runs.
import package::flakes::bins::splatIndex;
import package::flakes::classes::classOf;
import package::flakes::light::{inWorld, visibleAt};
import package::flakes::projection::{
  isSparse, layerOf, lightOf, Look, NEAREST_DEPTH, projected, SPECK_REACH, ViewedFlake,
};
import package::flakes::splat::{splatPixel, SplatStyle};
import package::lib::lists::marks::mark;
import package::lib::view::View;
import package::world::lens::insideLens;

/// False to simulate without drawing.
override BINS: bool = true;

fn bin(view: View, look: Look, lens: vec4f, flake: ViewedFlake, wordsPerClass: u32, slot: u32) {
  let projection = projected(view, flake);
  let beyondEdges = abs(projection.center - 0.5 * view.size) - 0.5 * view.size;
  let outside = max(beyondEdges.x, beyondEdges.y);
  let shown = projection.depth >= NEAREST_DEPTH && flake.opacity > 0.0 && !insideLens(lens, flake.position);
  let layer = layerOf(lens, flake.position);
  if shown && projection.reach >= SPECK_REACH && outside < projection.reach + 1.0 {
    mark(select(classOf(projection.reach, layer), layer, isSparse(look)) * wordsPerClass, slot);
  } else if shown && outside < 0.0 && !isSparse(look) {
    let lit = inWorld(flake);
    let light = lightOf(projection.radius, lit.opacity * visibleAt(view, projection.center, projection.depth));
    let rounding = f32(i32(flake.bits >> 24u)) * (1.0 / 256.0);
    let style = SplatStyle(layer, lit.illumination, rounding);
    splatPixel(splatIndex(view, projection.center), min(light, 1.0), style);
  }
}
