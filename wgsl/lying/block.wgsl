// The vertices of one block of the blanket, which a workgroup shares, and the triangles that join them.
import package::lying::links::{isAtEdge, linkedStorey, MINUS_X, stepAlong};
import package::lying::piece::STOREYS;

/// Cells along a block.
const BLOCK_SIDE = 8;
/// Vertices along a block: one more than its cells, and a ring around those for their normals.
const SIDE = BLOCK_SIDE + 3;
/// A slot holds one storey of one vertex in workgroup memory.
const SLOTS = SIDE * SIDE * STOREYS;

/// For each slot: bits 0 to 7 are its links, bit 8 is `SHOWS`, and bits 9 to 18 are its place among the vertices that
/// the block outputs. A vertex at an edge takes the next place too, for its foot. raise.wgsl uses the higher bits.
var<workgroup> marks: array<u32, SLOTS>;

/// The vertex has enough snow to be seen.
const SHOWS = 256u;
const PLACE_SHIFT = 9u;
const PLACE_MASK = 1023u;

/// Up to two triangles, with the corners (x, y, z) and (x, z, w). Each corner is a place among the block's vertices.
struct Facet {
  corners: vec4u,
  triangles: u32,
}

fn slotOf(at: vec2i, storey: i32) -> i32 {
  return (storey * SIDE + at.y) * SIDE + at.x;
}

fn placeOf(slot: i32) -> u32 {
  return (marks[max(slot, 0)] >> PLACE_SHIFT) & PLACE_MASK;
}

/// The slot that a vertex is linked to in a direction, or −1. A `slot` of −1 gives −1, so calls can be chained.
fn slotBeside(slot: i32, direction: i32) -> i32 {
  let storey = linkedStorey(marks[max(slot, 0)], direction);
  let step = stepAlong(direction);
  let beside = storey * SIDE * SIDE + slot % (SIDE * SIDE) + step.y * SIDE + step.x;
  return select(-1, beside, min(storey, slot) >= 0);
}

/// A cell's corners count from the one at −x, −z, anticlockwise from above.
fn cornerSlotOf(at: vec2i, corner: i32, storey: i32) -> i32 {
  return slotOf(at + vec2i(corner >> 1u, ((corner + 1) >> 1u) & 1), storey);
}

/// The direction from a corner to the next: +z, +x, −z and −x for the corners 0 to 3.
fn directionFrom(corner: i32) -> i32 {
  return (5 - corner) & 3;
}

/// The direction after some quarter turns, anticlockwise from above.
fn turned(direction: i32, quarterTurns: i32) -> i32 {
  return (direction + 4 - quarterTurns) & 3;
}

/// Where a walk around a cell along the links may start: bit 4 × storey + corner is set for each such vertex.
fn startsAround(at: vec2i) -> u32 {
  var starts = 0u;
  for (var bit = 0; bit < 4 * STOREYS; bit++) {
    let corner = bit & 3;
    let mark = marks[cornerSlotOf(at, corner, bit >> 2u)];
    let hasNext = linkedStorey(mark, directionFrom(corner)) >= 0;
    let followsAnother = corner > 0 && linkedStorey(mark, turned(directionFrom(corner), 1)) >= 0;
    starts |= u32(hasNext && !followsAnother) << u32(bit);
  }
  return starts;
}

/// Walks a surface around a cell, from a bit of `startsAround`. The first facet is its top: two triangles if it has
/// four corners there, and one if three. With fewer than four, the second is a skirt: a wall of snow from its first
/// and last corners down to their feet.
fn facetsFrom(at: vec2i, bit: i32) -> array<Facet, 2> {
  let direction = directionFrom(bit & 3);
  let first = cornerSlotOf(at, bit & 3, bit >> 2u);
  let second = slotBeside(first, direction);
  let third = slotBeside(second, turned(direction, 1));
  let fourth = slotBeside(third, turned(direction, 2));
  // A walk counts if nothing comes before its first corner, or if it closes a loop, whose last step is toward −x.
  let isWholeWalk = slotBeside(first, turned(direction, 1)) < 0 || slotBeside(fourth, MINUS_X) == first;
  let last = select(second, third, third >= 0);
  let allMarks = marks[first] | marks[second] | marks[last] | marks[select(last, fourth, fourth >= 0)];
  let isMade = u32(isWholeWalk && (allMarks & SHOWS) != 0u);
  let top = vec4u(placeOf(first), placeOf(second), placeOf(third), placeOf(fourth));
  let topTriangles = u32(third >= 0) + u32(fourth >= 0);
  let skirt = vec4u(top.x, placeOf(last), placeOf(last) + 1u, top.x + 1u);
  let hasSkirt = fourth < 0 && isAtEdge(marks[first]) && isAtEdge(marks[last]);
  return array(Facet(top, isMade * topTriangles), Facet(skirt, isMade * 2u * u32(hasSkirt)));
}
