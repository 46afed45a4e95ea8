// The vertices of one block of the blanket, which a workgroup shares, and the triangles that join them.
import package::lying::links::{isAtEdge, linkedLayer, stepAlong};
import package::lying::piece::LAYERS;

/// Cells along a block. It has a vertex more than that, and a ring around those for their normals.
const BLOCK_SIDE = 8;
const SIDE = BLOCK_SIDE + 3;
const SLOTS = SIDE * SIDE * LAYERS;

/// For each vertex: its links in the lowest byte, then `SHOWS`, and then its place among the block's vertices.
/// One at an edge has the next place too, for its foot.
var<workgroup> marks: array<u32, SLOTS>;

const SHOWS = 256u;
const PLACE_SHIFT = 9u;
const PLACE_MASK = 1023u;

/// Up to two triangles, by places among the block's vertices: the first three corners, and the first with the last two.
struct Facet {
  corners: vec4u,
  triangles: u32,
}

fn slotOf(at: vec2i, layer: i32) -> i32 {
  return (layer * SIDE + at.y) * SIDE + at.x;
}

fn placeOf(slot: i32) -> u32 {
  return (marks[max(slot, 0)] >> PLACE_SHIFT) & PLACE_MASK;
}

/// The slot that a vertex is joined to in some way, or −1.
fn slotBeside(slot: i32, way: i32) -> i32 {
  let layer = linkedLayer(marks[max(slot, 0)], way);
  let step = stepAlong(way);
  return select(-1, layer * SIDE * SIDE + slot % (SIDE * SIDE) + step.y * SIDE + step.x, min(layer, slot) >= 0);
}

/// A cell's corners count from the one at −x, −z, anticlockwise from above.
fn cornerSlotOf(at: vec2i, corner: i32, layer: i32) -> i32 {
  return slotOf(at + vec2i(corner >> 1u, ((corner + 1) >> 1u) & 1), layer);
}

/// The way from a corner to the next.
fn wayFrom(corner: i32) -> i32 {
  return (5 - corner) & 3;
}

/// Bit 4 × layer + corner is set where a surface may start its run around a cell.
fn startsAround(at: vec2i) -> u32 {
  var starts = 0u;
  for (var bit = 0; bit < 4 * LAYERS; bit++) {
    let corner = bit & 3;
    let mark = marks[cornerSlotOf(at, corner, bit >> 2u)];
    let followsAnother = corner > 0 && linkedLayer(mark, (wayFrom(corner) + 3) & 3) >= 0;
    starts |= u32(linkedLayer(mark, wayFrom(corner)) >= 0 && !followsAnother) << u32(bit);
  }
  return starts;
}

/// Follows a surface around a cell. One that has four corners there gets two triangles, and one with three gets one.
/// Where it has fewer than four, the second facet is a wall of snow from its first and last corners down to their feet.
fn facetsFrom(at: vec2i, bit: i32) -> array<Facet, 2> {
  let way = wayFrom(bit & 3);
  let first = cornerSlotOf(at, bit & 3, bit >> 2u);
  let second = slotBeside(first, way);
  let third = slotBeside(second, (way + 3) & 3);
  let fourth = slotBeside(third, (way + 2) & 3);
  let isRun = slotBeside(first, (way + 3) & 3) < 0 || slotBeside(fourth, 2) == first;
  let last = select(second, third, third >= 0);
  let shown = marks[first] | marks[second] | marks[last] | marks[select(last, fourth, fourth >= 0)];
  let isMade = u32(isRun && (shown & SHOWS) != 0u);
  let top = vec4u(placeOf(first), placeOf(second), placeOf(third), placeOf(fourth));
  let skirt = vec4u(top.x, placeOf(last), placeOf(last) + 1u, top.x + 1u);
  let hasSkirt = fourth < 0 && isAtEdge(marks[first]) && isAtEdge(marks[last]);
  return array(Facet(top, isMade * (u32(third >= 0) + u32(fourth >= 0))), Facet(skirt, isMade * 2u * u32(hasSkirt)));
}
