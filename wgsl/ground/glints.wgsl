// Single crystals in the snow's surface that flash as the eye moves.
import package::ground::clipmap::clipmap;
import package::ground::maps::{Footprint, tiled};
import package::lib::hash::{hashCell, unitsFrom};
import package::lib::place::UNITS_PER_METRE;

/// Glints fade out at this many metres from the eye.
const GLINT_RANGE = 25.0;
/// A cell holds one crystal, and is about 2 to this power times as wide as a pixel.
const CELL_OVER_PIXEL = 2.5;
/// The narrowest and the widest cell, as powers of two of place units.
const CELL_BITS = vec2f(3.0, 10.0);
/// Scales how often a crystal flashes as the view turns, in cycles a radian.
const FLASHES = 3.0;
/// A crystal is lit for one part in this many of each cycle.
const DARK_PARTS = 22.0;
/// In pixels.
const GLINT_RADIUS = 1.15;

/// From 0 to 1. Cells are fixed to the ground, and of a size that keeps glints some pixels apart. A crystal
/// stands on a cell's corner, which the finer cells share, so it stays where it is as the eye comes nearer.
fn glintAt(footprint: Footprint, toEye: vec3f) -> f32 {
  let bits = u32(clamp(log2(footprint.width * UNITS_PER_METRE) + CELL_OVER_PIXEL, CELL_BITS.x, CELL_BITS.y));
  let at = tiled(footprint.offset, bits);
  let fromCrystal = (at - round(at)) * f32(1 << bits) / UNITS_PER_METRE;
  let axes = footprint.groundFromPixel;
  // The inverse of `axes` takes that offset from metres to pixels.
  let pixels = fromCrystal * mat2x2f(axes[1].y, -axes[1].x, -axes[0].y, axes[0].x) / determinant(axes);

  let place = ((clipmap.eye >> vec2u(bits)) + vec2i(round(at))) << vec2u(bits);
  let dice = unitsFrom(hashCell(bitcast<vec2u>(place), 7u));
  let cycle = fract(dice.x + dot(toEye, dice.yzw - 0.5) * FLASHES);
  let flash = saturate(1.0 - abs(2.0 * cycle - 1.0) * DARK_PARTS);
  return flash * dice.y * saturate(GLINT_RADIUS - length(pixels)) * saturate(1.0 - footprint.range / GLINT_RANGE);
}
