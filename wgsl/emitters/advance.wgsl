// Moves particles and frees the dead ones. Each row of workgroups handles one emitter. If that emitter may launch
// particles in this step, its free slots are marked for launch.wgsl.
import package::emitters::emitter::Emitter;
import package::emitters::flight::{flown, isAlive};
import package::emitters::journey::journeyed;
import package::emitters::moment::{EVENTFUL, moment};
import package::emitters::pool::{emitters, Particle};
import package::flakes::runs::{slotAt, SLOTS_EACH, WORKGROUP_SIZE};
import package::lib::lists::marks::mark;
import package::world::wind::{Wind, worldWind};

/// True to move only the particles that were just launched, each from its birth to the end of the step.
override CATCHES_UP: bool = false;

var<storage, read_write> particles: array<Particle>;

/// A particle at the end of the step, or a free slot if it has died. `slot` counts from its emitter's first.
fn advanced(emitter: Emitter, air: Wind, slot: u32, stored: Particle) -> Particle {
  var particle = stored;
  var time = moment.dt;
  if CATCHES_UP {
    // Negative for all but the newborn: see `Particle.age`.
    time = -1.0 - stored.age;
    particle.age = 0.0;
  }
  particle.position -= select(moment.shift, vec3f(), CATCHES_UP);
  if EVENTFUL {
    if stored.key == 0u || time < 0.0 {
      return stored;
    }
    return journeyed(slot, particle, time);
  }
  particle = flown(emitter, air, particle, time);
  if !isAlive(emitter, particle) {
    particle = Particle();
  }
  return particle;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  let emitter = emitters[workgroup.y];
  let air = worldWind();
  let isSubEmitter = emitter.links.y > emitter.links.x;
  let launches = isSubEmitter || (emitter.due > 0u && !CATCHES_UP);
  for (var nth = 0u; nth < SLOTS_EACH && slotAt(id.x, nth) < emitter.capacity; nth++) {
    let slot = emitter.first + slotAt(id.x, nth);
    let particle = advanced(emitter, air, slotAt(id.x, nth), particles[slot]);
    if launches && particle.key == 0u {
      mark(0u, slot);
    }
    particles[slot] = particle;
  }
}
