// The one pool that holds every emitter's particles, so that they can be ordered together.
import package::emitters::emitter::Emitter;
import package::lib::hash::hash;

struct Particle {
  /// Relative to the eye.
  position: vec3f,
  /// In seconds. A new particle that has yet to be moved to the end of the step has −1 − t here, t being its age then.
  age: f32,
  velocity: vec3f,
  /// 0 for a free slot. Bits 27 to 31: its emitter's index plus 1. 26: `AT_REST`. 25: `UNBOUNDED`. 0 to 24: its serial.
  key: u32,
}

var<storage> emitters: array<Emitter>;

const EMITTER_SHIFT = 27u;
const AT_REST = 1u << 26u;
/// It did not start from its emitter, whose bounds therefore do not apply.
const UNBOUNDED = 1u << 25u;

fn keyOf(emitterIndex: u32, serial: u32) -> u32 {
  return ((emitterIndex + 1u) << EMITTER_SHIFT) | (serial & (UNBOUNDED - 1u));
}

fn withEmitterIndex(key: u32, emitterIndex: u32) -> u32 {
  return keyOf(emitterIndex, key) | (key & (AT_REST | UNBOUNDED));
}

fn emitterIndexOf(particle: Particle) -> u32 {
  return (particle.key >> EMITTER_SHIFT) - 1u;
}

/// A particle's own random bits, which stay the same all its life.
fn bitsOf(emitter: Emitter, key: u32) -> u32 {
  return hash((key & ~AT_REST) + emitter.salt);
}
