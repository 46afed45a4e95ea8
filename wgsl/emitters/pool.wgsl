// The one pool that holds every emitter's particles, so that they can be ordered together.
import package::emitters::emitter::Emitter;
import package::lib::hash::hash;

struct Particle {
  /// From the eye.
  position: vec3f,
  age: f32,
  velocity: vec3f,
  /// 0 for a free slot. Otherwise its emitter's index plus 1, above its serial number.
  key: u32,
}

var<storage> emitters: array<Emitter>;

const SERIAL_BITS = 27u;

fn keyOf(emitterIndex: u32, serial: u32) -> u32 {
  return ((emitterIndex + 1u) << SERIAL_BITS) | (serial & ((1u << SERIAL_BITS) - 1u));
}

fn emitterIndexOf(particle: Particle) -> u32 {
  return (particle.key >> SERIAL_BITS) - 1u;
}

fn bitsOf(emitter: Emitter, key: u32) -> u32 {
  return hash(key + emitter.salt);
}
