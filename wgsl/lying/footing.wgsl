// What a vertex of the blanket stands on. It is independent of the snow's depth, and is kept until the surfaces change.

struct Footing {
  /// The surface's height, in metres.
  height: f32,
  /// Metres by which the snow is raised here, or lowered, to smooth over bumps.
  lift: f32,
  /// How far from all edges it is: 0 on one, and growing by about 1 in `ROUNDING_CELLS`.
  /// For a vertex at an edge, this is the value half a cell in from there.
  inwardness: f32,
  /// The share of the snow that stays.
  share: f32,
  /// For a vertex at an edge: the offset to that edge, in cells, and the surface's slope in that direction.
  toEdge: vec2f,
  slopeToEdge: f32,
  /// Whether the edge is the foot of something higher, and whether that is a wall.
  isAtStep: bool,
  isAtWall: bool,
  /// The cells for which such a step goes on.
  stepBreadth: u32,
  /// As links.wgsl reads them. With none, there is no vertex.
  links: u32,
}

/// Cells over which an edge's pull falls by a factor of e.
const ROUNDING_CELLS = 2.0;
/// A byte holds slopes up to this, either way.
const STEEPEST_KEPT = 4.0;

/// The last word is four bytes: the links, the share, the slope, and the step's two flags and breadth.
fn packFooting(footing: Footing) -> vec4u {
  let slope = saturate(0.5 + 0.5 * footing.slopeToEdge / STEEPEST_KEPT);
  let shareByte = u32(round(255.0 * footing.share));
  // An even number of steps keeps a slope of 0 exact.
  let slopeByte = u32(round(254.0 * slope));
  let stepByte = u32(footing.isAtStep) | (u32(footing.isAtWall) << 1u) | (footing.stepBreadth << 2u);
  return vec4u(
    bitcast<u32>(footing.height),
    pack2x16float(vec2f(footing.lift, footing.inwardness)),
    pack2x16float(footing.toEdge),
    footing.links | (shareByte << 8u) | (slopeByte << 16u) | (stepByte << 24u),
  );
}

fn unpackFooting(words: vec4u) -> Footing {
  let halves = unpack2x16float(words.y);
  let shareByte = (words.w >> 8u) & 255u;
  let slopeByte = (words.w >> 16u) & 255u;
  let stepByte = words.w >> 24u;
  let isAtStep = (stepByte & 1u) != 0u;
  let isAtWall = (stepByte & 2u) != 0u;
  var footing: Footing;
  footing.height = bitcast<f32>(words.x);
  footing.lift = halves.x;
  footing.inwardness = halves.y;
  footing.share = f32(shareByte) / 255.0;
  footing.toEdge = unpack2x16float(words.z);
  footing.slopeToEdge = (f32(slopeByte) / 127.0 - 1.0) * STEEPEST_KEPT;
  footing.isAtStep = isAtStep;
  footing.isAtWall = isAtWall;
  footing.stepBreadth = stepByte >> 2u;
  footing.links = words.w & 255u;
  return footing;
}

/// A vertex's index in a store of `side` by `side` cells, which wraps.
fn footingIndex(cell: vec2i, storey: i32, side: i32) -> i32 {
  let wrapped = cell & vec2i(side - 1);
  return (storey * side + wrapped.y) * side + wrapped.x;
}
