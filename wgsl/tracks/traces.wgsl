// Reads the traces in the snow: the cuts and rims that anything pressed into it has left.
import package::tracks::tiles::{refilledTexel, texelIndex, TILE_BITS, TILE_SIDE, TraceTile};
import package::lib::hash::hashCell;

struct Refill {
  /// Steps by which every trace has filled since the start.
  total: u32,
}

var<uniform> refill: Refill;
/// The first slot of each chain, plus 1.
var<storage> traceBuckets: array<u32>;
var<storage> traceTiles: array<TraceTile>;
var<storage> traceTexels: array<u32>;

/// The coarsest level of the clipmap that shows traces. Beyond it, texels are too far apart.
const LAST_TRACED_LEVEL = 4;

/// Where a tile's texels are stored, and the steps by which they have filled since. A missing tile has filled wholly.
struct FoundTile {
  slot: u32,
  filled: u32,
}

const WHOLLY_FILLED = 0xffffu;

fn tileOf(texel: vec2i) -> FoundTile {
  let cell = texel >> vec2u(TILE_BITS);
  var link = traceBuckets[hashCell(bitcast<vec2u>(cell), 0u) & (arrayLength(&traceBuckets) - 1u)];
  while link != 0u {
    let tile = traceTiles[link - 1u];
    if all(tile.cell == cell) {
      return FoundTile(link - 1u, refill.total - tile.refilledAt);
    }
    link = tile.next;
  }
  return FoundTile(0u, WHOLLY_FILLED);
}

fn traceIn(tile: FoundTile, texel: vec2i) -> vec2f {
  return refilledTexel(traceTexels[texelIndex(tile.slot, texel & vec2i(TILE_SIDE - 1))], tile.filled);
}

/// The cut and the rim at a texel.
fn traceTexel(texel: vec2i) -> vec2f {
  return traceIn(tileOf(texel), texel);
}

/// Metres by which a trace raises the snow; negative in a cut.
fn riseOf(trace: vec2f) -> f32 {
  // A cut wears away the rim that the front of the same stroke threw up.
  return max(trace.y - 0.5 * trace.x, 0.0) - trace.x;
}

/// The rise at a texel, clamped so that no cut goes below the ground and no rim is higher than the snow is deep.
fn traceOffset(texel: vec2i, snowDepth: f32) -> f32 {
  return clamp(riseOf(traceTexel(texel)), -snowDepth, snowDepth);
}

/// The mean rise over a texel of a level of the clipmap, whose texels are 2^level times as far apart.
fn filteredRise(texel: vec2i, level: i32) -> f32 {
  // All four taps lie in one tile.
  let first = texel << vec2u(u32(level));
  let apart = vec2i((1 << u32(level)) >> 1u, 0);
  let tile = tileOf(first);
  let near = riseOf(traceIn(tile, first)) + riseOf(traceIn(tile, first + apart));
  let far = riseOf(traceIn(tile, first + apart.yx)) + riseOf(traceIn(tile, first + apart.xx));
  return select(0.0, 0.25 * (near + far), level <= LAST_TRACED_LEVEL);
}
