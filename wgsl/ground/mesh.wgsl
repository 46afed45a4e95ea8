// The terrain's vertices: square patches that halve in size toward the eye, each morphing into the grid of
// its coarser neighbour before it meets it, so that there are no cracks (Strugar 2009).
import package::ground::clipmap::{clipmap, detailRange, levelAt};
import package::ground::heights::heightInLevel;
import package::lib::place::metresOf;
import package::lib::view::view;

struct Patch {
  corner: vec2i,
  /// Place units along a cell.
  cellSize: i32,
  /// The ranges, in metres, at which the morph starts and is complete.
  morph: vec2f,
  /// Cells between the eye and the end of the morph. Heights come from a level about that fine.
  reach: f32,
}

struct TerrainVertex {
  /// From the eye.
  position: vec3f,
  place: vec2i,
}

var<storage> patches: array<Patch>;

/// A vertex's index has four fields. From its low bits up: the column's low three bits, the row's six, the column's
/// high three, and the patch. `indexOf` in src/systems/ground/mesh.ts packs it, and says why.
const INDEX_ROW_SHIFT = 3u;
const INDEX_HIGH_COLUMN_SHIFT = 9u;
const INDEX_PATCH_SHIFT = 12u;

fn gridPointOf(vertexIndex: u32) -> vec2i {
  let lowColumn = vertexIndex & 7u;
  let highColumn = (vertexIndex >> (INDEX_HIGH_COLUMN_SHIFT - 3u)) & (7u << 3u);
  let row = (vertexIndex >> INDEX_ROW_SHIFT) & 63u;
  return vec2i(vec2u(lowColumn | highColumn, row));
}

/// Its height depends on its place alone, so patches that share it agree exactly.
fn terrainVertex(vertexIndex: u32) -> TerrainVertex {
  let square = patches[vertexIndex >> INDEX_PATCH_SHIFT];
  let grid = gridPointOf(vertexIndex);
  var place = square.corner + grid * square.cellSize;
  let range = detailRange(metresOf(place - clipmap.eye));
  let morph = saturate((range - square.morph.x) / (square.morph.y - square.morph.x));
  // Odd vertices slide onto their even neighbours, which are the coarser grid's.
  place -= (grid & vec2i(1)) * i32(round(morph * f32(square.cellSize)));

  let offset = metresOf(place - clipmap.eye);
  let level = levelAt(detailRange(offset), min(square.reach, clipmap.reach));
  var height = heightInLevel(place, i32(level));
  if fract(level) > 0.0 {
    height = mix(height, heightInLevel(place, i32(level) + 1), fract(level));
  }
  let fromEye = offset - clipmap.eyeRemainder;
  return TerrainVertex(vec3f(fromEye.x, height + clipmap.lift - view.eyeHeight, fromEye.y), place);
}
