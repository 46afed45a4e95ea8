// What a vertex of the blanket stands on. It owes nothing to the snow's depth, so it is kept until the surfaces change.

struct Footing {
  /// In metres: of the surface, and by which snow smooths that over.
  height: f32,
  lift: f32,
  /// How far from all edges it is: 0 on one, and growing by about 1 in `ROUNDING_CELLS`.
  /// For a vertex at an edge, this is the value half a cell in from there.
  inwardness: f32,
  /// The share of the snow that stays.
  share: f32,
  /// For a vertex at an edge: the way there, in cells; the surface's slope that way; and whether a step or a wall
  /// starts there, and which.
  toEdge: vec2f,
  slopeToEdge: f32,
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

fn packFooting(footing: Footing) -> vec4u {
  let slope = saturate(0.5 + 0.5 * footing.slopeToEdge / STEEPEST_KEPT);
  let bytes = vec2u(round(vec2f(255.0 * footing.share, 254.0 * slope)));
  let rising = u32(footing.isAtStep) | (u32(footing.isAtWall) << 1u) | (footing.stepBreadth << 2u);
  return vec4u(
    bitcast<u32>(footing.height),
    pack2x16float(vec2f(footing.lift, footing.inwardness)),
    pack2x16float(footing.toEdge),
    footing.links | (bytes.x << 8u) | (bytes.y << 16u) | (rising << 24u),
  );
}

fn unpackFooting(words: vec4u) -> Footing {
  let halves = unpack2x16float(words.y);
  let bytes = (vec4u(words.w) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
  let slope = (f32(bytes.z) / 127.0 - 1.0) * STEEPEST_KEPT;
  let share = f32(bytes.y) / 255.0;
  let toEdge = unpack2x16float(words.z);
  let height = bitcast<f32>(words.x);
  let isAtStep = (bytes.w & 1u) != 0u;
  let isAtWall = (bytes.w & 2u) != 0u;
  return Footing(height, halves.x, halves.y, share, toEdge, slope, isAtStep, isAtWall, bytes.w >> 2u, bytes.x);
}

/// Where a store of `side` by `side` cells, which wraps, keeps a vertex.
fn footingIndex(cell: vec2i, layer: i32, side: i32) -> i32 {
  let wrapped = cell & vec2i(side - 1);
  return (layer * side + wrapped.y) * side + wrapped.x;
}
