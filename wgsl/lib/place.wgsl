// A place is a point on the ground, x and z, in fixed point: integer units of 1/800 m. It is as exact 1,000 km out as
// at the origin.

const UNITS_PER_METRE = 800.0;
/// The finest texels, of traces and of the clipmap, are 2⁵ units apart: 4 cm.
const TEXEL_BITS = 5u;
const TEXEL_METRES = 0.04;

fn metresOf(place: vec2i) -> vec2f {
  return vec2f(place) / UNITS_PER_METRE;
}
