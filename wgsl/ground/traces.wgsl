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

/// Texels of coarser levels are too far apart to show a trace.
const LAST_TRACED_LEVEL = 4;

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

/// Metres by which a trace raises the snow; negative in a cut.
fn riseOf(trace: vec2f) -> f32 {
  // A cut wears away the rim that the front of the same stroke threw up.
  return max(trace.y - 0.5 * trace.x, 0.0) - trace.x;
}

/// The rise at a texel, as far as there is snow for it.
fn traceOffset(texel: vec2i, snowDepth: f32) -> f32 {
  return clamp(riseOf(traceTexel(texel)), -snowDepth, snowDepth);
}

/// The same for a texel of a level of the clipmap, whose texels are 2^level times as far apart.
fn filteredOffset(texel: vec2i, level: i32, snowDepth: f32) -> f32 {
  let center = texel << vec2u(u32(level));
  let half = (1 << u32(level)) / 2;
  let taps = select(4, 1, level == 0);
  var sum = 0.0;
  for (var tap = 0; tap < taps && level <= LAST_TRACED_LEVEL; tap++) {
    sum += traceOffset(center + vec2i(tap & 1, tap >> 1u) * half - half / 2, snowDepth);
  }
  return sum / f32(taps);
}
