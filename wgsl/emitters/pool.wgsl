// The one pool that holds every emitter's particles, so that they can be ordered together.
import package::emitters::emitter::Emitter;
import package::lib::hash::hash;

struct Particle {
  /// From the eye.
  position: vec3f,
  /// A newborn that has yet to catch up with the present has −1 less the seconds that it owes.
  age: f32,
  velocity: vec3f,
  /// 0 for a free slot. Otherwise its emitter's index plus 1, above `AT_REST` and `UNBOUNDED`, above its serial number.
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

fn bitsOf(emitter: Emitter, key: u32) -> u32 {
  return hash((key & ~AT_REST) + emitter.salt);
}
