// The surfaces of a piece as a graph: up to three samples in each cell, each linked to those that continue it.
import package::lying::piece::piece;

struct Sample {
  slope: vec2f,
  /// At the edge of a surface: the way to that edge, in cells.
  toEdge: vec2f,
  /// Above the piece's base; 0 if there is no surface.
  height: f32,
  /// How much of a wall stands in its cell, from 0 to 1; or, for the blanket, how strongly edges pull it down.
  barrier: f32,
  /// Two bits for each of the four ways: the layer that it is joined to there, plus 1.
  links: u32,
  flags: u32,
}

/// The surface stays bare; its edge is the foot of a step or a wall; and that is a wall.
const BARE = 1u;
const AT_STEP = 2u;
const AT_WALL = 4u;
/// The bits from this one up count the cells for which such a step goes on.
const BREADTH_SHIFT = 3u;

var<storage, read_write> samples: array<Sample>;
/// Four numbers for each sample, which one kernel reads and writes anew for the next.
var<storage> before: array<vec4f>;
var<storage, read_write> after: array<vec4f>;

fn indexOf(cell: vec2i, layer: i32) -> i32 {
  return (layer * piece.cells.y + cell.y) * piece.cells.x + cell.x;
}

/// A bit for each layer that has a sample in a cell. Most have one, so loops take the set bits one by one.
fn layersIn(cell: vec2i) -> u32 {
  let indices = vec3i(indexOf(cell, 0), indexOf(cell, 1), indexOf(cell, 2));
  return bitsOf(vec3f(samples[indices.x].height, samples[indices.y].height, samples[indices.z].height) > vec3f());
}

fn bitsOf(flags: vec3<bool>) -> u32 {
  return dot(vec3u(flags), vec3u(1u, 2u, 4u));
}
