// Flakes that have landed near the eye, and lie there for a moment.

struct RestingFlake {
  place: vec2i,
  height: f32,
  radius: f32,
  opacity: f32,
  bits: u32,
  /// In milliseconds.
  landedAt: u32,
}

struct Ring {
  /// The slots that the latest step filled: from `start` up to, but not including, `end`.
  start: u32,
  end: u32,
  flakes: array<RestingFlake, RESTING_CAPACITY>,
}

struct Landing {
  /// In milliseconds.
  now: u32,
  /// The fraction of the flakes landing in view that are shown resting. It is chosen so that none is overwritten in the
  /// ring before it has faded.
  shown: f32,
  /// The slots of the ring that are in use: fewer flakes need fewer.
  slots: u32,
  /// Deposited mass is counted in flakes of this diameter, in metres.
  typicalDiameter: f32,
  /// Mass grows as this power of the diameter.
  massExponent: f32,
  /// The height of the first bounce, in metres.
  bounce: f32,
}

var<uniform> landing: Landing;

const RESTING_CAPACITY = 4096u;
/// Flakes rest only within this many metres of the eye.
const RESTING_RANGE = 11.0;
