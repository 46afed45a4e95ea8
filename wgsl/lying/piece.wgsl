// A piece of a grid that is being surveyed, and the maps of heights that the host has drawn of it.

struct Piece {
  /// The cells that the maps show: the first in the grid, and how many there are.
  firstCell: vec2i,
  cells: vec2i,
  /// The first cell whose result is kept, and how many are. The others are a margin.
  firstKept: vec2i,
  kept: vec2i,
  /// In metres: the side of a cell, and the height that is 0 in the maps.
  cellSize: f32,
  base: f32,
  /// Cells along the wrapping store of the results, a power of two; and where that store starts.
  storeSide: i32,
  storeStart: i32,
  /// Metres that the snow travels sideways for each metre that it falls, against the wind.
  slant: vec2f,
  /// Where the snow slants, the map of cover is wider than the others. This is its corner, in metres from theirs.
  coverCorner: vec2f,
  /// The side of its texels, in metres.
  coverTexel: f32,
  /// In metres: a surface with another less than this above it is buried.
  headroom: f32,
  /// 1 if surfaces that stay bare are joined to the others.
  joinsBare: u32,
  /// 1 if those have snow of their own, which the wind can move.
  bareHoldsSnow: u32,
}

var<uniform> piece: Piece;
/// One texture layer for each storey. A height is above `piece.base`: negative for a surface that stays bare, and 0
/// for none.
var heightMaps: texture_2d_array<f32>;

/// The surfaces above one another that a survey finds: 0 is the topmost, 1 the next below that, and 2 the lowest.
const STOREYS = 3;
const TEXELS_PER_CELL = 4;

fn heightIn(layer: i32, texel: vec2i) -> f32 {
  let last = max(piece.cells * TEXELS_PER_CELL - 1, vec2i());
  return textureLoad(heightMaps, clamp(texel, vec2i(), last), layer, 0).r;
}

fn heightsAt(texel: vec2i) -> vec3f {
  return vec3f(heightIn(0, texel), heightIn(1, texel), heightIn(2, texel));
}

/// The texel that a cell's vertex stands on.
fn texelOf(cell: vec2i) -> vec2i {
  return cell * TEXELS_PER_CELL + TEXELS_PER_CELL / 2;
}

/// Of a texel's three heights, the one that is nearest to `height`, with its sign.
fn nearestOf(heights: vec3f, height: f32) -> f32 {
  let gaps = select(abs(abs(heights) - height), vec3f(1e30), heights == vec3f());
  let ofTwo = select(heights.x, heights.y, gaps.y < gaps.x);
  return select(ofTwo, heights.z, gaps.z < min(gaps.x, gaps.y));
}

/// The height in metres of a step that snow covers as if it were not there.
fn buriedStep() -> f32 {
  const TALLEST = 0.08;
  return min(TALLEST, piece.cellSize);
}

fn isInPiece(cell: vec2i) -> bool {
  return all(cell >= vec2i()) && all(cell < piece.cells);
}
