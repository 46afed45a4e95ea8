// Turns the splats of plain flakes into white on black. It encodes the one grey to sRGB by itself, which in software
// takes half as long as the target's encoding of three channels.
import package::flakes::bins::{coverageFromSplat, pixelIndex};
import package::lib::screen::screenCorner;
import package::lib::view::view;

struct Cover {
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) width: f32,
}

var<storage> splats: array<u32>;

/// A least-squares fit to sRGB's power curve, in 1 and the light's fourth root, its square root and itself.
const SRGB_FIT = vec4f(-0.08062, 0.3161, 0.8115, -0.04698);

/// Within a third of an 8-bit step of IEC 61966-2-1, whose straight toe it keeps.
fn srgbFromLinear(light: f32) -> f32 {
  let root = sqrt(light);
  return select(dot(SRGB_FIT, vec4f(1.0, sqrt(root), root, light)), 12.92 * light, light <= 0.0031308);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Cover {
  return Cover(screenCorner(index).pixel, view.size.x);
}

@fragment
fn fragment(in: Cover) -> @location(0) vec4f {
  return vec4f(vec3f(srgbFromLinear(coverageFromSplat(splats[pixelIndex(in.width, in.pixel.xy)]))), 1.0);
}
