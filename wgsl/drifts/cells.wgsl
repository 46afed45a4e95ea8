// What the kernels that move snow keep for each cell of the window, and what they are told for each tick.

struct DriftCell {
  /// Height of the bare ground.
  bare: f32,
  /// The snowpack here at the last tick: see `Pack`.
  water: f32,
  depth: f32,
  bulk: f32,
  /// Metres above the snowpack at which the wind would leave the snow in peace.
  goal: f32,
  /// Of the flakes that lately came down here: their mass, and how much more of it landed than the snowpack assumes.
  fell: f32,
  surplus: f32,
}

struct Tick {
  /// Since the last tick, in millimetres of water.
  water: f32,
  melt: f32,
  /// The share of their memory of flakes that cells keep.
  remembered: f32,
  /// Kilograms that blow across each metre in one round.
  blown: f32,
}

var<storage, read_write> cells: array<DriftCell>;
/// For each cell, millimetres of water more than the snowpack holds.
var<storage, read_write> drifted: array<f32>;
/// Millimetres of water that leave each cell toward each of `NEIGHBOURS` in this round.
var<storage, read_write> outflows: array<vec4f>;
var<uniform> tick: Tick;

const NEIGHBOURS = array(vec2i(1, 0), vec2i(-1, 0), vec2i(0, 1), vec2i(0, -1));
