// The buffers that binning fills for drawing: a sum of small flakes for each pixel, and a list of billboards.
import package::flakes::projection::ViewedFlake;
import package::lib::batches::BatchDraw;
import package::lib::math::LARGEST_HALF;
import package::lib::view::View;

/// True if flakes are too few to be worth a full-screen pass. Specks are then drawn as points, and the rest as
/// billboards.
override SPARSE: bool = false;

/// A speck that is to be drawn as a point.
struct Speck {
  center: vec2f,
  /// The fraction of its pixel that it covers.
  covered: f32,
  sideAndIllumination: u32,
}

/// A billboard's `ViewedFlake` in 32 bytes. Its velocity is in half floats, and its opacity replaces the low half of
/// its random bits.
struct NearFlake {
  position: vec3f,
  radius: f32,
  velocity: vec2u,
  illumination: u32,
  bitsAndOpacity: u32,
}

/// Enough for the largest `flakes.count`.
const MOST_CHUNKS = 16;

/// The flakes that are near enough to be billboards, and the indirect draws.
struct Near {
  /// One for each side of the lens.
  draws: array<BatchDraw, 2>,
  /// The arguments of the indexed draw of sparse flakes' specks, on both sides of the lens.
  speckDraw: array<u32, 5>,
  /// For each chunk, the billboards that all chunks before it requested, on each side of the lens.
  earlier: array<vec2u, MOST_CHUNKS + 1>,
  /// Split evenly between the sides of the lens. Each part is in order of flake index.
  flakes: array<NearFlake>,
}

/// Splats sum optical depth in fixed point, and this stands for 1. It would take 131,000 opaque flakes on one pixel to
/// overflow.
const SPLAT_UNIT = 16384.0;

/// A picture has at most 2²⁴ pixels, which a float counts exactly.
fn pixelIndex(width: f32, pixel: vec2f) -> i32 {
  let whole = floor(pixel);
  return i32(whole.y * width + whole.x);
}

fn splatIndex(view: View, pixel: vec2f) -> i32 {
  return pixelIndex(view.size.x, pixel);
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

fn packNear(flake: ViewedFlake) -> NearFlake {
  let bitsAndOpacity = (flake.bits & 0xffff0000u) | u32(flake.opacity * 65535.0);
  let clamped = clamp(flake.velocity, vec3f(-LARGEST_HALF), vec3f(LARGEST_HALF));
  let velocity = vec2u(pack2x16float(clamped.xy), pack2x16float(clamped.zz));
  return NearFlake(flake.position, flake.radius, velocity, flake.illumination, bitsAndOpacity);
}

fn unpackNear(flake: NearFlake) -> ViewedFlake {
  let opacity = f32(flake.bitsAndOpacity & 0xffffu) / 65535.0;
  let velocity = vec3f(unpack2x16float(flake.velocity.x), unpack2x16float(flake.velocity.y).x);
  let position = flake.position;
  return ViewedFlake(position, flake.radius, velocity, opacity, position, flake.bitsAndOpacity, flake.illumination);
}
