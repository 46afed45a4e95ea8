// Turns one layer's splats into premultiplied colour.
import package::flakes::bins::{coverageFromSplat, splatIndex};
import package::flakes::light::{flakeColorAt, ILLUMINATION_BITS, ONTO_PICTURE, unpackIllumination};
import package::flakes::projection::{BEHIND, FRONT};
import package::flakes::scenic::LIT_APART;
import package::lib::view::view;

var<storage> splats: array<u32>;
var<storage> splatLights: array<u32>;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let index = splatIndex(view, pixel.xy);
  let sum = splats[index];
  if sum == 0u {
    discard;
  }
  var illumination = 0u;
  if LIT_APART {
    illumination = splatLights[index];
  }
  if ((illumination >> ILLUMINATION_BITS) & 1u) != select(BEHIND, FRONT, ONTO_PICTURE) {
    discard;
  }
  let alpha = coverageFromSplat(sum);
  return vec4f(flakeColorAt(pixel.xy, unpackIllumination(illumination)) * alpha, alpha);
}
