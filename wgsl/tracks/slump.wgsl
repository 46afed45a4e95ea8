// Lets the walls of fresh traces slide toward the angle of repose. A row of workgroups does one tile.
import package::tracks::loose::{LooseTile, slumped};
import package::tracks::repose::REPOSE;
import package::tracks::tiles::{packTexel, STEPS_PER_METRE, texelIndex, texelInRow, TILE_BITS, TILE_SIDE};
import package::tracks::traces::{riseOf, traceTexel, traceTexels};
import package::lib::place::TEXEL_METRES;

var<storage> looseTiles: array<LooseTile>;

/// The share of the excess that slides to each of the eight neighbours in one sweep.
const WALL_SLIDING = 0.115;
/// Rounds a little upward, so that the last step of excess still slides.
const ROUNDING = 0.75;

/// Whole steps that slide onto a texel from a neighbour that is `higher` metres above it and `apart` metres away.
fn stepsSliding(higher: f32, apart: f32) -> f32 {
  return sign(higher) * floor(WALL_SLIDING * STEPS_PER_METRE * max(abs(higher) - REPOSE * apart, 0.0) + ROUNDING);
}

@compute @workgroup_size(64)
fn slump(@builtin(global_invocation_id) id: vec3u) {
  let tile = looseTiles[id.y];
  let within = texelInRow(id.x);
  let texel = tile.cell * TILE_SIDE + within;
  let rise = riseOf(traceTexel(texel));
  var steps = 0.0;
  for (var i = 0; i < 9; i++) {
    let toward = vec2i(i % 3, i / 3) - 1;
    let neighbour = ((within + toward) >> vec2u(TILE_BITS)) + 1;
    let loose = (tile.neighbours >> u32(3 * neighbour.y + neighbour.x)) & 1u;
    steps += f32(loose) * stepsSliding(riseOf(traceTexel(texel + toward)) - rise, length(vec2f(toward)) * TEXEL_METRES);
  }
  let offset = rise + steps / STEPS_PER_METRE;
  // The tile's `refilledAt` does not change, so the refill since then, which reading subtracts, is added back.
  let stored = abs(offset) + f32(tile.refill) / STEPS_PER_METRE;
  let changed = packTexel(select(vec2f(stored, 0.0), vec2f(0.0, stored), offset > 0.0));
  slumped[texelIndex(id.y, within)] = select(traceTexels[texelIndex(tile.slot, within)], changed, steps != 0.0);
}
