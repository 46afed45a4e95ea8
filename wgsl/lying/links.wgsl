// A sample's links to the four cells beside it, whose directions are numbered 0 to 3: +x, +z, −x and −z.
// Each link is two bits: the storey of the linked sample plus 1, or 0 for none.

const DIRECTIONS = 4;
const PLUS_X = 0;
const PLUS_Z = 1;
const MINUS_X = 2;
const MINUS_Z = 3;

fn stepAlong(direction: i32) -> vec2i {
  let axis = select(vec2i(1, 0), vec2i(0, 1), (direction & 1) == 1);
  return select(axis, -axis, direction >= 2);
}

/// The storey of the neighbour that a sample is linked to, or −1.
fn linkedStorey(links: u32, direction: i32) -> i32 {
  return i32((links >> u32(2 * direction)) & 3u) - 1;
}

/// Whether any of the four links is missing.
fn isAtEdge(links: u32) -> bool {
  const LOW_BIT_OF_EACH = 0x55u;
  let linked = (links | (links >> 1u)) & LOW_BIT_OF_EACH;
  return linked != LOW_BIT_OF_EACH;
}
