// How much wall stands in a cell of a piece, once the host has drawn its walls and its cover.
import package::lib::math::ramp;
import package::lying::piece::{heightIn, TEXELS_PER_CELL};

/// The layers of `heightMaps` that then hold the walls, and the cover: whatever the falling snow meets first.
/// Foliage has a negative height in the cover.
const WALL_LAYER = 0;
const COVER_LAYER = 1;
/// The range of wall area in 3 × 3 cells, counted in cells, over which a post becomes a wall.
const POST_TO_WALL = vec2f(1.7, 2.3);
const TEXELS = TEXELS_PER_CELL * TEXELS_PER_CELL;

fn texelIn(cell: vec2i, index: i32) -> vec2i {
  return cell * TEXELS_PER_CELL + vec2i(index % TEXELS_PER_CELL, index / TEXELS_PER_CELL);
}

fn wallIn(cell: vec2i) -> f32 {
  var count = 0.0;
  for (var index = 0; index < TEXELS; index++) {
    count += f32(heightIn(WALL_LAYER, texelIn(cell, index)) != 0.0);
  }
  return count / f32(TEXELS);
}

/// From 0 to 1. Snow blows around a post, so a wall counts only if it runs on into the cells around.
fn barrierIn(cell: vec2i) -> f32 {
  let own = wallIn(cell);
  let cells = select(0, 9, own > 0.0);
  var around = 0.0;
  for (var index = 0; index < cells; index++) {
    around += wallIn(cell + vec2i(index % 3, index / 3) - 1);
  }
  return own * ramp(POST_TO_WALL, around);
}
