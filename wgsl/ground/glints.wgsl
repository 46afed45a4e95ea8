// Single crystals in the snow's surface that flash as the eye moves.
import package::ground::clipmap::clipmap;
import package::ground::maps::{Footprint, tiled};
import package::lib::hash::{hashCell, unitsFrom};
import package::lib::place::UNITS_PER_METRE;

/// In metres.
const GLINT_RANGE = 25.0;
/// A cell holds one crystal. It is 2 to this power times as wide as a pixel, within these powers of place units.
const CELL_OVER_PIXEL = 2.5;
const CELL_BITS = vec2f(3.0, 10.0);
/// A facet flashes this many times as the view turns by a radian, and is dark for all but one part in so many.
const FLASHES = 3.0;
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
  let pixels = fromCrystal * mat2x2f(axes[1].y, -axes[1].x, -axes[0].y, axes[0].x) / determinant(axes);

  let place = ((clipmap.eye >> vec2u(bits)) + vec2i(round(at))) << vec2u(bits);
  let dice = unitsFrom(hashCell(bitcast<vec2u>(place), 7u));
  let turn = fract(dice.x + dot(toEye, dice.yzw - 0.5) * FLASHES);
  let flash = saturate(1.0 - abs(2.0 * turn - 1.0) * DARK_PARTS);
  return flash * dice.y * saturate(GLINT_RADIUS - length(pixels)) * saturate(1.0 - footprint.range / GLINT_RANGE);
}
