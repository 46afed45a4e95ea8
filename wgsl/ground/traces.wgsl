// Reads the traces in the snow.
import package::ground::place::TEXEL_BITS;
import package::ground::tiles::{refilledTexel, texelIndex, TILE_BITS, TILE_SIDE, TraceTile};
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

/// The cut and the rim at a texel.
fn traceTexel(texel: vec2i) -> vec2f {
  let cell = texel >> vec2u(TILE_BITS);
  var link = traceBuckets[hashCell(bitcast<vec2u>(cell), 0u) & (arrayLength(&traceBuckets) - 1u)];
  while link != 0u {
    let tile = traceTiles[link - 1u];
    if all(tile.cell == cell) {
      let stored = traceTexels[texelIndex(link - 1u, texel & vec2i(TILE_SIDE - 1))];
      return refilledTexel(stored, refill.total - tile.refilledAt);
    }
    link = tile.next;
  }
  return vec2f();
}

/// Metres by which the snow at a texel stands above its untouched level; negative in a cut.
fn traceOffset(texel: vec2i, snowDepth: f32) -> f32 {
  let trace = traceTexel(texel);
  // A cut wears away the rim that the front of the same stroke threw up.
  let rim = max(trace.y - 0.5 * trace.x, 0.0);
  return max(min(rim, snowDepth) - trace.x, -snowDepth);
}
