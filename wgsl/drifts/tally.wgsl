// The mass of the flakes that have touched down in each cell of the window since the last tick.
import package::ground::window::{DRIFT_BITS, driftIndex, inDriftWindow};

/// In fixed point. 32 steps of 16,384 touchdowns at both limits below come to 3.2 × 10⁹, which 32 bits hold.
struct Tally {
  /// All of it, as if it snowed everywhere and nothing were in the way.
  fell: atomic<u32>,
  landed: atomic<u32>,
  /// The volume of the particles that became snow.
  heaped: atomic<u32>,
}

var<storage, read_write> tallies: array<Tally>;

/// The count for a flake of typical mass.
const MASS_UNIT = 64.0;
const HEAVIEST = 8.0;
const LARGEST_SHARE = 12.0;
/// The count for a cubic metre.
const VOLUME_UNIT = 1e6;

/// `mass` is in typical flakes, and `share` is how much of it reaches the ground.
fn deposit(place: vec2i, mass: f32, share: f32) {
  let cell = place >> vec2u(DRIFT_BITS);
  let counted = ceil(min(mass, HEAVIEST) * MASS_UNIT);
  if inDriftWindow(cell) {
    atomicAdd(&tallies[driftIndex(cell)].fell, u32(counted));
    atomicAdd(&tallies[driftIndex(cell)].landed, u32(counted * clamp(share, 0.0, LARGEST_SHARE) + 0.5));
  }
}

/// `rounding`, from 0 to 1, keeps the smallest volumes from vanishing.
fn heapOn(place: vec2i, volume: f32, rounding: f32) {
  let cell = place >> vec2u(DRIFT_BITS);
  if inDriftWindow(cell) {
    atomicAdd(&tallies[driftIndex(cell)].heaped, u32(volume * VOLUME_UNIT + rounding));
  }
}

/// What fell and what landed in a cell, in typical flakes; and the m³ heaped on it. It starts again from nothing.
fn takeTally(index: i32) -> vec3f {
  let masses = vec2u(atomicExchange(&tallies[index].fell, 0u), atomicExchange(&tallies[index].landed, 0u));
  return vec3f(vec2f(masses) / MASS_UNIT, f32(atomicExchange(&tallies[index].heaped, 0u)) / VOLUME_UNIT);
}
