// Launches particles into an emitter's free slots: first those that are due from the emitter itself, then those that
// other particles have fired. Each row of workgroups handles one emitter. A particle's `claim` is its number among
// the emitter's launches in this dispatch.
import package::emitters::emitter::{Emitter, launched};
import package::emitters::flight::{flown, isAlive};
import package::emitters::moment::{EVENTFUL, moment, REPORTS};
import package::emitters::notices::{eventAt, notices, placesOf};
import package::emitters::pool::{AT_REST, bitsOf, emitters, keyOf, Particle, UNBOUNDED};
import package::flakes::runs::{slotAt, SLOTS_EACH, WORKGROUP_SIZE};
import package::lib::hash::hash;
import package::world::wind::worldWind;

/// True for the later generations of a step, which are all fired by particles.
override LATER: bool = false;

/// A burst that `emit` asked for.
struct Shot {
  /// Relative to its emitter's centre.
  offset: vec3f,
  /// A running sum: the particles of this shot and of its emitter's earlier ones in this step.
  total: u32,
  age: f32,
  /// 1 if it was given a position, so that the emitter's bounds do not apply.
  unbounded: u32,
}

/// Joins an emitter to a sub-emitter: a run of the parent's events, each of which launches `count` particles.
struct Link {
  firstEvent: u32,
  length: u32,
  count: u32,
}

var<storage> shots: array<Shot>;
var<storage> links: array<Link>;
var<storage, read_write> particles: array<Particle>;

/// Finds the shot that a particle belongs to by binary search. It is all zeros if the particle is not from `emit`.
fn shotOf(emitter: Emitter, claim: u32) -> Shot {
  if claim >= emitter.fired {
    return Shot();
  }
  var first = emitter.shots.x;
  var last = emitter.shots.y - 1u;
  while first < last {
    let middle = (first + last) / 2u;
    if shots[middle].total <= claim {
      first = middle + 1u;
    } else {
      last = middle;
    }
  }
  return shots[first];
}

/// A particle as it is born, but with its age at the end of the step. The youngest go first, so that a step too long
/// for the capacity keeps those that would still be alive.
fn born(emitter: Emitter, emitterIndex: u32, claim: u32) -> Particle {
  let shot = shotOf(emitter, claim);
  let key = keyOf(emitterIndex, emitter.serial - claim) | (shot.unbounded * UNBOUNDED);
  let streams = claim >= emitter.bursting;
  let streamingAge = emitter.youngestAge + f32(claim - emitter.bursting) * emitter.interval;
  let burstAge = emitter.burstAge + f32((claim - emitter.fired) / max(emitter.burst, 1u)) * emitter.burstEvery;
  let scheduledAge = select(burstAge, streamingAge, streams);
  let age = select(scheduledAge, shot.age, claim < emitter.fired);
  let motion = launched(emitter, bitsOf(emitter, key));
  let start = motion.position + shot.offset - emitter.travel * select(0.0, age, streams);
  return Particle(start, age, motion.velocity + emitter.travel * emitter.inheritVelocity, key);
}

/// As `born`, for a particle that an event launches. Its key is 0 if the events launch too few to reach this claim.
fn fired(emitter: Emitter, emitterIndex: u32, claim: u32) -> Particle {
  var left = claim;
  for (var i = emitter.links.x; i < emitter.links.y; i++) {
    let link = links[i];
    let places = placesOf(moment.slots + link.firstEvent, link.length);
    if left / link.count < places.y {
      let event = eventAt(places.x + left / link.count);
      let serial = hash((event.key & ~AT_REST) + i) + left % link.count;
      let key = keyOf(emitterIndex, serial) | (event.key & UNBOUNDED);
      let motion = launched(emitter, bitsOf(emitter, key));
      let velocity = motion.velocity + event.velocity * emitter.inheritVelocity;
      return Particle(motion.position - emitter.position + event.position, event.age, velocity, key);
    }
    left -= places.y * link.count;
  }
  return Particle();
}

/// A new particle as it is to be stored: moved to the end of the step, or with `EVENTFUL`, left for advance.wgsl.
fn newborn(emitter: Emitter, emitterIndex: u32, claim: u32, due: u32) -> Particle {
  var particle = born(emitter, emitterIndex, min(claim, due - 1u));
  if REPORTS {
    if claim >= due {
      particle = fired(emitter, emitterIndex, claim - due);
    }
  }
  if EVENTFUL {
    return Particle(particle.position, -1.0 - max(particle.age, 0.0), particle.velocity, particle.key);
  }
  let age = particle.age;
  particle.age = 0.0;
  particle = flown(emitter, worldWind(), particle, age);
  if !isAlive(emitter, particle) {
    particle.key = 0u;
  }
  return particle;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn launch(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  let emitter = emitters[workgroup.y];
  let due = select(emitter.due, 0u, LATER);
  let vacant = placesOf(emitter.first, emitter.capacity);
  let isSubEmitter = emitter.links.y > emitter.links.x;
  let births = select(min(due, vacant.y), vacant.y, isSubEmitter);
  for (var nth = 0u; nth < SLOTS_EACH && slotAt(id.x, nth) < births; nth++) {
    let claim = slotAt(id.x, nth);
    let particle = newborn(emitters[workgroup.y], workgroup.y, claim, due);
    if particle.key == 0u && EVENTFUL {
      return;
    }
    particles[notices.items[vacant.x + claim]] = particle;
  }
}
