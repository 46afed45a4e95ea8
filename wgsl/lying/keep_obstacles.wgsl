// Writes the cells of a piece into the store of obstacles.
import package::lying::obstacles::{NO_GROUND, Obstacle, obstacleIndex};
import package::lying::piece::{heightIn, isInPiece, piece};
import package::lying::samples::{BARE, indexOf, samples, storeysIn};
import package::lying::walls::{barrierIn, COVER_LAYER, texelIn, TEXELS};

var<storage, read_write> obstacles: array<Obstacle>;

/// A cell with more wall than this stops the wind.
const SOLID = 0.3;
/// In metres: foliage that is lower than this may be a hedge.
const TALLEST_HEDGE = 3.0;
/// It stops the wind if it covers more than this share of a cell.
const HEDGE_COVER = 0.4;

fn obstacleAt(cell: vec2i) -> Obstacle {
  if !isInPiece(cell) || storeysIn(cell) == 0u {
    return Obstacle(NO_GROUND, NO_GROUND, 0.0, 0.0);
  }
  let lowest = samples[indexOf(cell, i32(firstLeadingBit(storeysIn(cell))))];
  var highest = 0.0;
  var covered = 0.0;
  var leafy = 0.0;
  for (var index = 0; index < TEXELS; index++) {
    let cover = heightIn(COVER_LAYER, texelIn(cell, index));
    let rise = abs(cover) - lowest.height;
    let isAbove = rise > piece.headroom + length(lowest.slope) * piece.cellSize;
    let isHedge = cover < 0.0 && rise < TALLEST_HEDGE;
    highest = max(highest, select(0.0, rise, isAbove && (cover > 0.0 || isHedge)));
    covered += f32(isAbove && cover > 0.0) / f32(TEXELS);
    leafy += f32(isAbove && isHedge) / f32(TEXELS);
  }
  let isSolid = barrierIn(cell) > SOLID || leafy > HEDGE_COVER;
  let top = samples[indexOf(cell, i32(firstTrailingBit(storeysIn(cell))))].height;
  let holdsSnow = (lowest.flags & BARE) == 0u || piece.bareHoldsSnow == 1u;
  let open = select(0.0, 1.0 - covered, holdsSnow);
  return Obstacle(piece.base + lowest.height, piece.base + top, select(0.0, highest, isSolid), open);
}

@compute @workgroup_size(64)
fn keep(@builtin(global_invocation_id) id: vec3u) {
  if i32(id.x) >= piece.kept.x {
    return;
  }
  let cell = piece.firstKept + vec2i(id.xy);
  obstacles[obstacleIndex(cell)] = obstacleAt(cell - piece.firstCell);
}
