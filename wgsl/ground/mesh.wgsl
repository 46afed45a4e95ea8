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

/// From its low bits up, an index holds three bits of the column, six of the row, three more of the column, and
/// the patch.
fn gridPointOf(vertexIndex: u32) -> vec2i {
  return vec2i(vec2u((vertexIndex & 7u) | ((vertexIndex >> 6u) & 56u), (vertexIndex >> 3u) & 63u));
}

/// Its height depends on its place alone, so patches that share it agree exactly.
fn terrainVertex(vertexIndex: u32) -> TerrainVertex {
  let square = patches[vertexIndex >> 12u];
  let grid = gridPointOf(vertexIndex);
  var place = square.corner + grid * square.cellSize;
  let range = detailRange(metresOf(place - clipmap.eye));
  let morph = saturate((range - square.morph.x) / (square.morph.y - square.morph.x));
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
