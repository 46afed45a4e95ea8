// A full-screen pass that turns the splats on one side of the lens into premultiplied colour.
import package::flakes::bins::{coverageFromSplat, pixelIndex};
import package::flakes::light::{
  DRAWN_SIDE, ILLUMINATION_BITS, radianceOf, SharedLight, sharedLight, shown, unpackIllumination,
};
import package::lib::screen::screenCorner;
import package::lib::view::view;

/// Uniform values are passed as flat varyings. On a software adapter, reading them for each pixel would be a fifth of
/// the pass.
struct ResolveVertex {
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) width: f32,
  @location(1) @interpolate(flat, either) sky: vec3f,
  @location(2) @interpolate(flat, either) sun: vec3f,
  @location(3) @interpolate(flat, either) tint: vec3f,
}

/// Each is a `LitSplat` of splat.wgsl: x is `sum`, and y is `heaviest`.
var<storage> splats: array<vec2u>;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> ResolveVertex {
  let light = sharedLight();
  return ResolveVertex(screenCorner(index).pixel, view.size.x, light.sky, light.sun, light.tint);
}

@fragment
fn fragment(in: ResolveVertex) -> @location(0) vec4f {
  let splat = splats[pixelIndex(in.width, in.pixel.xy)];
  let isOnDrawnSide = (splat.y & (1u << ILLUMINATION_BITS)) == DRAWN_SIDE << ILLUMINATION_BITS;
  if splat.x == 0u || !isOnDrawnSide {
    discard;
  }
  let radiance = radianceOf(SharedLight(in.sky, in.sun, in.tint), unpackIllumination(splat.y));
  return vec4f(shown(radiance), 1.0) * coverageFromSplat(splat.x);
}
