// The terrain's vertices: square patches that halve in size toward the eye, each morphing into the grid of
// its coarser neighbour before it meets it, so that there are no cracks (Strugar 2009).
import package::ground::clipmap::{clipmap, cornerIndices, detailRange, levelAt, placeBits};
import package::ground::place::{metresOf, UNITS_PER_METRE};
import package::lib::math::bilinear;
import package::lib::view::view;

struct Patch {
  corner: vec2i,
  /// Place units along a cell.
  cellSize: i32,
  cells: u32,
  /// The ranges, in metres, at which the morph starts and is complete.
  morph: vec2f,
  /// Cells between the eye and the end of the morph. Heights come from a level about that fine.
  reach: f32,
}

var<storage> patches: array<Patch>;
var<storage> heights: array<f32>;

fn heightInLevel(place: vec2i, level: i32) -> f32 {
  let texel = place >> placeBits(level);
  let within = vec2f(place - (texel << placeBits(level))) / f32(1 << placeBits(level).x);
  let at = cornerIndices(texel, level);
  return bilinear(vec4f(heights[at.x], heights[at.y], heights[at.z], heights[at.w]), within);
}

/// A vertex from the eye. Its height depends on its place alone, so patches that share it agree exactly.
fn terrainVertex(patchIndex: u32, vertexIndex: u32) -> vec3f {
  let square = patches[patchIndex];
  let grid = vec2i(vec2u(vertexIndex % (square.cells + 1u), vertexIndex / (square.cells + 1u)));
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
  return vec3f(offset.x - clipmap.eyeRemainder.x, height - view.eyeHeight, offset.y - clipmap.eyeRemainder.y);
}
