// The four ways from a cell to its neighbours: +x, +z, −x and −z.

const WAYS = 4;

fn stepAlong(way: i32) -> vec2i {
  let axis = select(vec2i(1, 0), vec2i(0, 1), (way & 1) == 1);
  return select(axis, -axis, way >= 2);
}

/// The layer of the neighbour that a sample is joined to, or −1.
fn linkedLayer(links: u32, way: i32) -> i32 {
  return i32((links >> u32(2 * way)) & 3u) - 1;
}

fn isAtEdge(links: u32) -> bool {
  let linked = (links | (links >> 1u)) & 0x55u;
  return linked != 0x55u;
}
