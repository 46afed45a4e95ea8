// Turns one layer's splats into premultiplied colour.
import package::flakes::bins::{coverageFromSplat, LAMP_LAYER, splatIndex};
import package::flakes::light::{flakeColorAt, ONTO_PICTURE};
import package::flakes::sighting::{BEHIND, FRONT};
import package::lamp::lamp::HAS_LAMP;
import package::lib::screen::screenCorner;
import package::lib::view::view;

var<storage> splats: array<u32>;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return screenCorner(index).pixel;
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let sum = splats[splatIndex(view, pixel.xy, select(BEHIND, FRONT, ONTO_PICTURE))];
  if sum == 0u {
    discard;
  }
  let alpha = coverageFromSplat(sum);
  let lamp = select(0.0, f32(splats[splatIndex(view, pixel.xy, LAMP_LAYER)]) / f32(sum), HAS_LAMP);
  return vec4f(flakeColorAt(pixel.xy, lamp) * alpha, alpha);
}
