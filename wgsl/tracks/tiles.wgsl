// The trace texture is sparse: only tiles that were pressed exist, and a hash table finds them by place.

struct TraceTile {
  /// In tiles from the origin.
  cell: vec2i,
  /// The next slot in the same bucket, plus 1; 0 ends the chain.
  next: u32,
  /// `Refill.total` when its texels were last written.
  refilledAt: u32,
}

const TILE_BITS = 5u;
const TILE_SIDE = 32;
/// Depths are stored as whole steps of 0.25 mm, so that refill is exact however often a tile is rewritten.
const STEPS_PER_METRE = 4000.0;

fn texelIndex(slot: u32, within: vec2i) -> i32 {
  return (i32(slot) * TILE_SIDE + within.y) * TILE_SIDE + within.x;
}

/// The texel of an invocation, where a row of workgroups does one tile.
fn texelInRow(invocation: u32) -> vec2i {
  return vec2i(i32(invocation) % TILE_SIDE, i32(invocation) / TILE_SIDE);
}

/// Unpacks a texel into the cut's depth (x) and the rim's height (y), in metres, each less `refill` steps.
/// A texel stores them as two 16-bit counts of steps.
fn refilledTexel(texel: u32, refill: u32) -> vec2f {
  return max(vec2f(vec2u(texel & 0xffffu, texel >> 16u)) - f32(refill), vec2f()) / STEPS_PER_METRE;
}

fn packTexel(trace: vec2f) -> u32 {
  let steps = vec2u(min(round(trace * STEPS_PER_METRE), vec2f(65535.0)));
  return steps.x | (steps.y << 16u);
}
