// A full-screen pass that turns the splats of unlit flakes into white on black. It encodes the one grey value to sRGB
// itself, which on a software adapter takes half as long as the target's encoding of three channels.
import package::flakes::bins::{pixelIndex, SPLAT_UNIT};
import package::lib::screen::screenCorner;
import package::lib::view::view;

struct ResolveVertex {
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) width: f32,
}

var<storage> splats: array<u32>;

/// A minimax fit to the sRGB encoding of `coverageFromSplat`, as a polynomial in the square root of the optical depth.
const FIT_OFFSET = -0.034899;
const FIT = vec4f(1.409668, -0.779644, 0.309727, -0.069152);

/// Within a third of an 8-bit step of IEC 61966-2-1, whose linear segment near black it keeps.
fn srgbFromSplat(sum: u32) -> f32 {
  let depth = f32(i32(min(sum, u32(2.0 * SPLAT_UNIT)))) * (1.0 / SPLAT_UNIT);
  let root = sqrt(depth);
  let curve = FIT_OFFSET + root * (FIT.x + root * (FIT.y + root * (FIT.z + root * FIT.w)));
  return select(curve, 12.92 * depth, depth <= 0.0031308);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> ResolveVertex {
  return ResolveVertex(screenCorner(index).pixel, view.size.x);
}

@fragment
fn fragment(in: ResolveVertex) -> @location(0) vec4f {
  return vec4f(vec3f(srgbFromSplat(splats[pixelIndex(in.width, in.pixel.xy)])), 1.0);
}
