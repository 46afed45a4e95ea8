// Writes out one emitter's particles, with the sizes and angles that are not stored, for `readEmitter`.
import package::emitters::appearance::{curveAt, SIZE_CURVE};
import package::emitters::emitter::{fateOf, sizeAt};
import package::emitters::pool::{bitsOf, emitterIndexOf, emitters, Particle};

struct Reading {
  position: vec3f,
  /// 0 for a free slot.
  size: f32,
  velocity: vec3f,
  /// In turns.
  angle: f32,
}

var<storage> slots: array<Particle>;
var<storage, read_write> readings: array<Reading>;

/// Tells a particle whose curve is at 0 from a free slot.
const SMALLEST_SIZE = 1e-30;

@compute @workgroup_size(64)
fn read(@builtin(global_invocation_id) id: vec3u) {
  if id.x >= arrayLength(&readings) || slots[id.x].key == 0u {
    return;
  }
  let particle = slots[id.x];
  let emitter = emitters[emitterIndexOf(particle)];
  let fate = fateOf(emitter, bitsOf(emitter, particle.key));
  let angle = fate.angle + fate.spin * particle.age;
  let scale = curveAt(emitterIndexOf(particle), SIZE_CURVE, particle.age / fate.lifetime).x;
  let size = max(sizeAt(emitter, fate, particle.age) * scale, SMALLEST_SIZE);
  readings[id.x] = Reading(particle.position, size, particle.velocity, angle);
}
