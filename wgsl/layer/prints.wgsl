// The prints in a host's snow: eight by eight slots, each holding one of the tiles that fall on it as the ground wraps.
// src/three/material.ts reads them in the same way.

/// A texel is the depth of its cut, plus all the refill up to when it was made. So refilling touches no texel.
var prints: texture_2d<f32>;
/// For each slot, the tile that it holds.
var printTiles: texture_2d<f32>;

const PRINT_TEXEL = 0.04;
const PRINT_TILE_BITS = 8u;
const PRINT_SLOTS = 8;

/// In metres, at a point of the world.
fn cutAt(point: vec2f, refilled: f32) -> f32 {
  let texel = vec2i(floor(point / PRINT_TEXEL));
  let tile = texel >> vec2u(PRINT_TILE_BITS);
  let held = all(textureLoad(printTiles, tile & vec2i(PRINT_SLOTS - 1), 0).xy == vec2f(tile));
  let level = textureLoad(prints, texel & vec2i((PRINT_SLOTS << PRINT_TILE_BITS) - 1), 0).r;
  return select(0.0, max(level - refilled, 0.0), held);
}
