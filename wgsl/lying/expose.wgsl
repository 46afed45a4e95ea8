// Writes the cells of a piece into the map of exposure.
import package::lying::column::{Column, packColumn};
import package::lying::piece::{isInPiece, piece, STOREYS};
import package::lying::samples::{before, indexOf, samples};

var exposureTarget: texture_storage_2d<rgba32float, write>;

const FAR_BELOW = -1e9;

/// Stacks a cell's surfaces from the lowest up. `before` holds their blurred cover, as spread.wgsl leaves it.
fn columnAt(cell: vec2i) -> Column {
  var column = Column(FAR_BELOW, FAR_BELOW, vec3f(1.0), 1.0);
  if !isInPiece(cell) {
    return column;
  }
  for (var storey = STOREYS - 1; storey >= 0; storey--) {
    let index = indexOf(cell, storey);
    if samples[index].height > 0.0 {
      let height = piece.base + samples[index].height;
      let exposure = saturate(1.0 - dot(before[index].xyz, vec3f(1.0)));
      if column.top == FAR_BELOW {
        column = Column(height, height, vec3f(exposure), 1.0 - before[index].w);
      }
      // The new top pushes the others down a storey, and is at least as exposed as they are: what gets to the ground
      // under a sill has passed the sill, though that is too narrow to blur.
      column.exposures = vec3f(max(exposure, column.exposures.x), column.exposures.x, column.exposures.z);
      column.middle = column.top;
      column.top = height;
    }
  }
  return column;
}

@compute @workgroup_size(64)
fn expose(@builtin(global_invocation_id) id: vec3u) {
  if i32(id.x) >= piece.kept.x {
    return;
  }
  let cell = piece.firstKept + vec2i(id.xy);
  let texel = (cell & vec2i(piece.storeSide - 1)) + vec2i(0, piece.storeStart);
  textureStore(exposureTarget, texel, packColumn(columnAt(cell - piece.firstCell)));
}
