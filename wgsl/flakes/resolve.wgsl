// Turns one layer's splats into premultiplied colour.
import package::flakes::bins::{coverageFromSplat, splatIndex};
import package::flakes::light::{flakeColorAt, ONTO_PICTURE, unpackIllumination};
import package::flakes::projection::{BEHIND, FRONT};
import package::flakes::scenic::LIT_APART;
import package::lib::screen::screenCorner;
import package::lib::view::view;

var<storage> splats: array<u32>;
var<storage> splatLights: array<u32>;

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
  var illumination = 0u;
  if LIT_APART {
    illumination = splatLights[splatIndex(view, pixel.xy, 0u)];
  }
  return vec4f(flakeColorAt(pixel.xy, unpackIllumination(illumination)) * alpha, alpha);
}
