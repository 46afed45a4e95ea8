// The mass of the flakes that have touched down in each cell of the window since the last tick.
import package::ground::window::{DRIFT_BITS, driftIndex, inDriftWindow};

/// In fixed point. 32 steps of 16,384 touchdowns at both limits below come to 3.2 × 10⁹, which 32 bits hold.
struct Tally {
  /// All of it, as if it snowed everywhere and nothing were in the way.
  fell: atomic<u32>,
  landed: atomic<u32>,
}

var<storage, read_write> tallies: array<Tally>;

/// The count for a flake of typical mass.
const MASS_UNIT = 64.0;
const HEAVIEST = 8.0;
const LARGEST_SHARE = 12.0;

/// `mass` is in typical flakes, and `share` is how much of it reaches the ground.
fn deposit(place: vec2i, mass: f32, share: f32) {
  let cell = place >> vec2u(DRIFT_BITS);
  let counted = ceil(min(mass, HEAVIEST) * MASS_UNIT);
  if inDriftWindow(cell) {
    atomicAdd(&tallies[driftIndex(cell)].fell, u32(counted));
    atomicAdd(&tallies[driftIndex(cell)].landed, u32(counted * clamp(share, 0.0, LARGEST_SHARE) + 0.5));
  }
}

/// What fell and what landed in a cell, in typical flakes. It starts again from nothing.
fn takeTally(index: i32) -> vec2f {
  return vec2f(vec2u(atomicExchange(&tallies[index].fell, 0u), atomicExchange(&tallies[index].landed, 0u))) / MASS_UNIT;
}
