// Moves particles and frees the spent ones. A row of workgroups does one emitter, and if that has particles due,
// marks its free slots for launch.wgsl.
import package::emitters::flight::{flown, isAlive};
import package::emitters::pool::{emitters, Particle};
import package::flakes::runs::{slotAt, TURNS, WORKGROUP_SIZE};
import package::lib::lists::marks::mark;
import package::world::wind::worldWind;

struct Step {
  /// How far the eye has moved since the last step.
  shift: vec3f,
  dt: f32,
}

var<uniform> step: Step;
var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  let emitter = emitters[workgroup.y];
  let air = worldWind();
  for (var turn = 0u; turn < TURNS && slotAt(id.x, turn) < emitter.capacity; turn++) {
    let slot = emitter.first + slotAt(id.x, turn);
    var particle = particles[slot];
    particle.position -= step.shift;
    particle = flown(emitter, air, particle, step.dt);
    if !isAlive(emitter, particle) {
      particle = Particle();
      if emitter.due > 0u {
        mark(0u, slot);
      }
    }
    particles[slot] = particle;
  }
}
