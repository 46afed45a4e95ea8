// The surfaces of a piece as a graph: up to three samples in each cell, each linked to those that continue it.
import package::lying::piece::piece;

struct Sample {
  slope: vec2f,
  /// At the edge of a surface: the offset to that edge, in cells.
  toEdge: vec2f,
  /// Above the piece's base; 0 if there is no surface.
  height: f32,
  /// In a survey of exposure: how much wall stands in its cell, from 0 to 1.
  /// In a survey of footings: how strongly edges pull the blanket down here.
  barrier: f32,
  /// As links.wgsl reads them.
  links: u32,
  flags: u32,
}

/// Flag: the surface stays bare.
const BARE = 1u;
/// Flag: its edge is the foot of something higher, a step or a wall.
const AT_STEP = 2u;
/// Flag: that is a wall.
const AT_WALL = 4u;
/// The flags' bits from this one up count the cells for which such a step goes on.
const BREADTH_SHIFT = 3u;

var<storage, read_write> samples: array<Sample>;
/// Ping-pong buffers with a value for each sample: a packed `Shape` in a survey of footings, and in one of exposure
/// the cover that shade.wgsl measures.
var<storage> before: array<vec4f>;
var<storage, read_write> after: array<vec4f>;

fn indexOf(cell: vec2i, storey: i32) -> i32 {
  return (storey * piece.cells.y + cell.y) * piece.cells.x + cell.x;
}

/// A bit for each storey that has a sample in a cell. Most have one, so loops take the set bits one by one.
fn storeysIn(cell: vec2i) -> u32 {
  let indices = vec3i(indexOf(cell, 0), indexOf(cell, 1), indexOf(cell, 2));
  return bitsOf(vec3f(samples[indices.x].height, samples[indices.y].height, samples[indices.z].height) > vec3f());
}

fn bitsOf(flags: vec3<bool>) -> u32 {
  return dot(vec3u(flags), vec3u(1u, 2u, 4u));
}
