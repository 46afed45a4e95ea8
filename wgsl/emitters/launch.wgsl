// Gives the first free slots to the particles that are due. A row of workgroups does one emitter.
import package::emitters::emitter::{Emitter, launched};
import package::emitters::flight::{flown, isAlive};
import package::emitters::pool::{bitsOf, emitters, keyOf, Particle};
import package::flakes::runs::{slotAt, TURNS, WORKGROUP_SIZE};
import package::lib::lists::list::List;
import package::world::wind::{Wind, worldWind};

/// A burst that `emit` asked for.
struct Shot {
  /// From its emitter.
  offset: vec3f,
  /// The particles of this shot and of its emitter's earlier ones.
  total: u32,
  age: f32,
}

var<storage> shots: array<Shot>;
var<storage> vacant: List;
var<storage, read_write> particles: array<Particle>;

/// Where the free slots from one on are listed.
fn placeOfSlot(slot: u32) -> u32 {
  var range = vec2u(0u, vacant.length);
  while range.x < range.y {
    let middle = (range.x + range.y) / 2u;
    range = select(vec2u(range.x, middle), vec2u(middle + 1u, range.y), vacant.items[middle] < slot);
  }
  return range.x;
}

/// Nothing for a particle that is no shot's.
fn shotOf(emitter: Emitter, claim: u32) -> Shot {
  if claim >= emitter.fired {
    return Shot();
  }
  var index = emitter.firstShot;
  while shots[index].total <= claim {
    index++;
  }
  return shots[index];
}

/// The youngest go first, so that a step too long for the capacity keeps those that would still be alive.
fn born(emitter: Emitter, air: Wind, emitterIndex: u32, claim: u32) -> Particle {
  let key = keyOf(emitterIndex, emitter.serial - claim);
  let streamingAge = emitter.youngestAge + f32(claim - emitter.bursting) * emitter.interval;
  let shot = shotOf(emitter, claim);
  let age = select(select(streamingAge, emitter.burstAge, claim < emitter.bursting), shot.age, claim < emitter.fired);
  let motion = launched(emitter, bitsOf(emitter, key));
  let start = motion.position + shot.offset - emitter.travel * age;
  return flown(emitter, air, Particle(start, 0.0, motion.velocity, key), age);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn launch(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  let emitter = emitters[workgroup.y];
  let first = placeOfSlot(emitter.first);
  let births = min(emitter.due, placeOfSlot(emitter.first + emitter.capacity) - first);
  for (var turn = 0u; turn < TURNS && slotAt(id.x, turn) < births; turn++) {
    let claim = slotAt(id.x, turn);
    var particle = born(emitter, worldWind(), workgroup.y, claim);
    particle.key *= u32(isAlive(emitter, particle));
    particles[vacant.items[first + claim]] = particle;
  }
}
