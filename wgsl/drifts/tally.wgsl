// The mass of the flakes that have touched down in each cell of the window since the last tick.
import package::ground::window::{DRIFT_BITS, driftIndex, inDriftWindow};

/// In fixed point. The greatest sum is 32 steps of 16,384 touchdowns, each `HEAVIEST` and with the `LARGEST_SHARE`.
/// That is 3.2 × 10⁹, which 32 bits hold.
struct Tally {
  /// The mass of all the flakes, as if it snowed everywhere and nothing were in the way.
  fell: atomic<u32>,
  /// The part of that which reached the ground.
  landed: atomic<u32>,
  /// The volume of the particles that became snow.
  heaped: atomic<u32>,
}

/// A `Tally` in real units: typical flakes for the two masses, and m³ for the volume.
struct Tallied {
  fell: f32,
  landed: f32,
  heaped: f32,
}

var<storage, read_write> tallies: array<Tally>;

/// The fixed-point value of a typical flake's mass.
const MASS_UNIT = 64.0;
/// The limits of `mass` and `share` in `deposit`.
const HEAVIEST = 8.0;
const LARGEST_SHARE = 12.0;
/// The fixed-point value of a cubic metre.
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

/// Adds `volume` m³. `rounding` is random, from 0 to 1, so that the smallest volumes count on average.
fn heapOn(place: vec2i, volume: f32, rounding: f32) {
  let cell = place >> vec2u(DRIFT_BITS);
  if inDriftWindow(cell) {
    atomicAdd(&tallies[driftIndex(cell)].heaped, u32(volume * VOLUME_UNIT + rounding));
  }
}

/// Reads a cell's tally and resets it to zero.
fn takeTally(index: i32) -> Tallied {
  let fell = f32(atomicExchange(&tallies[index].fell, 0u));
  let landed = f32(atomicExchange(&tallies[index].landed, 0u));
  let heaped = f32(atomicExchange(&tallies[index].heaped, 0u));
  return Tallied(fell / MASS_UNIT, landed / MASS_UNIT, heaped / VOLUME_UNIT);
}
