// Tracks are a flat map, but a host's surfaces lie one above another. So each patch of a tile notes which was pressed.
import package::tracks::tiles::TILE_SIDE;

/// As track_map.wgsl reads them.
var<storage, read_write> storeys: array<f32>;

/// A patch is 2 to this power texels wide.
const PATCH_BITS = 2u;

fn storeyIndex(slot: u32, within: vec2i) -> i32 {
  let across = TILE_SIDE >> PATCH_BITS;
  let at = within >> vec2u(PATCH_BITS);
  return (i32(slot) * across + at.y) * across + at.x;
}
