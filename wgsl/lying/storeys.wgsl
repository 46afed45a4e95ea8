// Tracks are a flat map, but a host's surfaces are storeys, one above another. So each patch of a tile of tracks
// records which storey was pressed, by its height.
import package::tracks::tiles::TILE_SIDE;

/// For each patch: that height over `STOREY_PERIOD`, wrapped to 0 to 1; or `EVERY_STOREY`. See track_map.wgsl.
var<storage, read_write> pressedStoreys: array<f32>;

/// A patch is 2 to this power texels wide.
const PATCH_BITS = 2u;

fn patchIndex(slot: u32, within: vec2i) -> i32 {
  let across = TILE_SIDE >> PATCH_BITS;
  let at = within >> vec2u(PATCH_BITS);
  return (i32(slot) * across + at.y) * across + at.x;
}
