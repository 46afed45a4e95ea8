// Turns one layer's splats into premultiplied colour.
import package::flakes::bins::{coverageFromSplat, pixelIndex};
import package::flakes::light::{
  ILLUMINATION_BITS, LAYER, radianceOf, SharedLight, sharedLight, shown, unpackIllumination,
};
import package::lib::screen::screenCorner;
import package::lib::view::view;

/// What all pixels share is found at the corners. In software, reading a uniform for each would be a fifth of the pass.
struct Cover {
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) width: f32,
  @location(1) @interpolate(flat, either) sky: vec3f,
  @location(2) @interpolate(flat, either) sun: vec3f,
  @location(3) @interpolate(flat, either) tint: vec3f,
}

/// The two words of splat.wgsl.
var<storage> splats: array<vec2u>;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Cover {
  let light = sharedLight();
  return Cover(screenCorner(index).pixel, view.size.x, light.sky, light.sun, light.tint);
}

@fragment
fn fragment(in: Cover) -> @location(0) vec4f {
  let splat = splats[pixelIndex(in.width, in.pixel.xy)];
  let isInLayer = (splat.y & (1u << ILLUMINATION_BITS)) == LAYER << ILLUMINATION_BITS;
  if splat.x == 0u || !isInLayer {
    discard;
  }
  let radiance = radianceOf(SharedLight(in.sky, in.sun, in.tint), unpackIllumination(splat.y));
  return vec4f(shown(radiance), 1.0) * coverageFromSplat(splat.x);
}
