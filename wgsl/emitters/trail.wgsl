// A particle's trail: a ring buffer of the positions at which its age was a whole number of intervals.
import package::emitters::emitter::Emitter;

const TRAIL_POINTS = 8;

/// The number of the latest point.
fn latestPoint(emitter: Emitter, age: f32) -> i32 {
  return i32(age / emitter.trailInterval);
}

/// `slot` counts from its emitter's first.
fn pointIndex(emitter: Emitter, slot: u32, number: i32) -> u32 {
  return emitter.firstPoint + slot * u32(TRAIL_POINTS) + u32(number & (TRAIL_POINTS - 1));
}
