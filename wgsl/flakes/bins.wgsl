// What binning leaves for drawing: a sum of small flakes for each pixel, and a list of large ones.
import package::flakes::sighting::Sighting;
import package::lib::batches::BatchDraw;
import package::lib::view::View;

/// A sighting in 32 bytes: its opacity takes the place of the low half of its random bits.
struct NearFlake {
  position: vec3f,
  radius: f32,
  velocity: vec3f,
  bitsAndOpacity: u32,
}

struct Near {
  /// For each layer.
  draws: array<BatchDraw, 2>,
  /// For each of 16 chunks and one more, how many the chunks before it asked to list in each layer.
  earlier: array<vec2u, 17>,
  /// One equal part for each layer, in the order of their indices.
  flakes: array<NearFlake>,
}

/// Splats sum optical depth in fixed point. It would take 131,000 opaque flakes on one pixel to wrap.
const SPLAT_UNIT = 16384.0;
/// A scene with a lamp has no glass, and sums its light on its flakes in the second layer.
const LAMP_LAYER = 1u;

fn layerStart(view: View, layer: u32) -> i32 {
  return select(0, i32(view.size.x * view.size.y), layer != 0u);
}

/// A layer has at most 2²⁴ pixels, which a float counts exactly.
fn splatIndex(view: View, pixel: vec2f, layer: u32) -> i32 {
  let whole = floor(pixel);
  return i32(whole.y * view.size.x + whole.x) + layerStart(view, layer);
}

/// Optical depths add where coverages would overshoot. This is the Padé form of -log(1 - covered): cheaper,
/// finite for an opaque flake, and undone exactly by `coverageFromSplat`.
fn splatFromCoverage(covered: f32) -> f32 {
  return 2.0 * SPLAT_UNIT * covered / (2.0 - covered);
}

fn coverageFromSplat(sum: u32) -> f32 {
  let splat = f32(i32(min(sum, u32(2.0 * SPLAT_UNIT))));
  return splat / (SPLAT_UNIT + 0.5 * splat);
}

fn packNear(flake: Sighting) -> NearFlake {
  let bitsAndOpacity = (flake.bits & 0xffff0000u) | u32(flake.opacity * 65535.0);
  return NearFlake(flake.position, flake.radius, flake.velocity, bitsAndOpacity);
}

fn unpackNear(flake: NearFlake) -> Sighting {
  let opacity = f32(flake.bitsAndOpacity & 0xffffu) / 65535.0;
  return Sighting(flake.position, flake.radius, flake.velocity, opacity, flake.bitsAndOpacity);
}
