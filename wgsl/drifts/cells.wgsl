// The state of each cell in the window of drifts around the eye, and the inputs of one tick of their simulation.

struct DriftCell {
  /// Height of the bare ground.
  bare: f32,
  /// The snowpack here at the last tick: see `Pack`.
  water: f32,
  depth: f32,
  bulk: f32,
  /// The height that the wind is shaping the snow toward, in metres above the snowpack.
  goal: f32,
  /// The mass of the flakes that lately came down here, in typical flakes.
  fell: f32,
  /// How much more of that mass landed than the snowpack's formula assumes.
  surplus: f32,
}

struct Tick {
  /// Since the last tick, in millimetres of water.
  water: f32,
  melt: f32,
  /// The factor by which `fell` and `surplus` decay in this tick.
  remembered: f32,
  /// Kilograms that blow across each metre in one round of loosen.wgsl and gather.wgsl.
  blown: f32,
}

var<storage, read_write> cells: array<DriftCell>;
/// For each cell, millimetres of water more than the snowpack holds.
var<storage, read_write> drifted: array<f32>;
/// Millimetres of water that leave each cell toward each of `NEIGHBOURS` in this round.
var<storage, read_write> outflows: array<vec4f>;
var<uniform> tick: Tick;

const NEIGHBOURS = array(vec2i(1, 0), vec2i(-1, 0), vec2i(0, 1), vec2i(0, -1));
