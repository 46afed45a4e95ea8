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
  /// The slots that the latest step filled: from one, up to another.
  start: u32,
  end: u32,
  flakes: array<RestingFlake, RESTING_CAPACITY>,
}

struct Landing {
  /// In milliseconds.
  now: u32,
  /// The share of the flakes that land in view which are shown resting, so that each has its full time in the ring.
  shown: f32,
  /// The slots of the ring that are in use: fewer flakes need fewer.
  slots: u32,
  /// Mass is in flakes of this diameter, and grows as this power of it.
  typicalDiameter: f32,
  massExponent: f32,
  /// The height of the first bounce, in metres.
  bounce: f32,
}

var<uniform> landing: Landing;

const RESTING_CAPACITY = 4096u;
/// In metres from the eye.
const RESTING_RANGE = 11.0;
