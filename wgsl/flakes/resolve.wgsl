// Turns one layer's splats into premultiplied colour.
import package::flakes::bins::{coverageFromSplat, splatIndex};
import package::flakes::light::{flakeColorIn, ILLUMINATION_BITS, LAYER};
import package::lib::view::view;

/// The two words of splat.wgsl.
var<storage> splats: array<vec2u>;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let splat = splats[splatIndex(view, pixel.xy)];
  let layer = (splat.y >> ILLUMINATION_BITS) & 1u;
  if splat.x == 0u || layer != LAYER {
    discard;
  }
  return vec4f(flakeColorIn(splat.y), 1.0) * coverageFromSplat(splat.x);
}
