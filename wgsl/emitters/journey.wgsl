// Moves a particle whose path has no closed form: in substeps, with forces and collisions, recording hits and deaths.
// Each function reads the emitter and the wind for itself. Held through the loops, they would spill a GPU's registers.
import package::emitters::collision::{LEAST_BOUNCE, PASS, rebounded, VANISH};
import package::emitters::emitter::{fateOf, NO_EVENTS};
import package::emitters::flight::{carriedBy, isAlive, pushed};
import package::emitters::forces::{pullAt, whirlOf};
import package::emitters::moment::{COLLIDES, DRIVEN, LOCAL_WIND, moment, REPORTS};
import package::emitters::pool::{AT_REST, bitsOf, emitterIndexOf, emitters, Particle};
import package::emitters::surfaces::{crossed, gapsAt};
import package::flakes::volume::volume;
import package::lib::lists::marks::mark;
import package::world::floor::floorWindow;
import package::world::surface_wind::windOverGround;
import package::world::wind::worldWind;

/// A stretch of the path over which the acceleration and the wind are taken to be steady.
struct Substep {
  acceleration: vec3f,
  time: f32,
  carried: vec3f,
}

/// The end of a substep.
struct Arrival {
  particle: Particle,
  /// A one-hot mask over the surfaces of `gapsAt`, for the one that cut the substep short. All 0 if there was no hit.
  surface: vec4f,
}

/// Each event is a particle as it died or hit. Its `age` is the seconds from then to the end of the step, and its key
/// has `AT_REST` if it became snow.
var<storage, read_write> events: array<Particle>;

const SUBSTEPS_PER_SECOND = 120;
/// The longest substep under forces.
const SUBSTEP_SECONDS = 1.0 / f32(SUBSTEPS_PER_SECOND);
/// The longest substep of a particle that can collide.
const SUBSTEP_METRES = 0.25;
/// Substeps grow beyond those limits where a step would need more than this many.
const MOST_SUBSTEPS = 192;
/// Steps of the search for the moment of a hit.
const BISECTIONS = 12;

/// `first` is where the emitter's run of such events starts.
fn report(first: u32, slot: u32, event: Particle) {
  if REPORTS {
    if first != NO_EVENTS {
      events[first + slot] = event;
      mark(0u, moment.slots + first + slot);
    }
  }
}

/// The next substep, which lasts from `least` to `most` seconds. `left` is the seconds to the end of the step.
fn substepFrom(owner: u32, particle: Particle, least: f32, most: f32, left: f32) -> Substep {
  let emitter = emitters[owner];
  var mean = worldWind().mean;
  let steady = emitter.forcesEnd == emitter.firstAttractor && emitter.turbulence == 0.0 && emitter.localWind == 0u;
  let speed = length(particle.velocity) + emitter.wind * length(mean) + sqrt(length(emitter.acceleration)) + 1e-6;
  let underForces = select(SUBSTEP_SECONDS, most, steady);
  let amongSurfaces = select(SUBSTEP_METRES / speed, most, emitter.collide == PASS);
  // A thousandth more, so that rounding leaves no sliver of the step for another substep.
  let time = min(max(min(underForces, amongSurfaces) * 1.001, least), most);
  let middle = particle.position + particle.velocity * (0.5 * time);
  if LOCAL_WIND {
    if emitter.localWind != 0u {
      mean = windOverGround(worldWind(), floorWindow, middle - volume.originFromEye);
    }
  }
  let carried = carriedBy(emitters[owner], worldWind(), mean, particle.position);
  var substep = Substep(emitters[owner].acceleration, time, carried);
  if DRIVEN {
    let phase = moment.phase - left + 0.5 * time;
    substep.acceleration += pullAt(emitters[owner], middle - emitters[owner].position, phase);
    substep.carried += whirlOf(emitters[owner], particle.position - emitters[owner].position, time) / time;
  }
  return substep;
}

/// The first sample is at the substep's start, the second at its end, and the rest bisect the time of the hit, if any.
fn arrivalAmongSurfaces(owner: u32, start: Particle, substep: Substep) -> Arrival {
  let friction = emitters[owner].friction;
  // The latest time known to be before the hit, and the earliest known to be after it.
  var span = vec2f(0.0, substep.time);
  var surface = vec4f();
  var startGaps = vec4f();
  for (var i = 0; i < 2 + BISECTIONS; i++) {
    let time = select(0.5 * (span.x + span.y), substep.time * f32(i), i < 2);
    let position = pushed(start, friction, substep.acceleration, substep.carried, time).position;
    let gaps = gapsAt(position);
    let met = crossed(startGaps, gaps, distance(position, start.position)) * f32(i > 0);
    let hasHit = any(met > vec4f());
    startGaps = select(startGaps, gaps, i == 0);
    surface = select(surface, met, hasHit);
    span = select(vec2f(time, span.y), vec2f(span.x, time), hasHit);
    if span.x == span.y {
      break;
    }
  }
  // If it hits several surfaces at once, only the first in the mask is kept.
  let earlier = vec4f(0.0, surface.x, max(surface.x, surface.y), max(max(surface.x, surface.y), surface.z));
  return Arrival(pushed(start, friction, substep.acceleration, substep.carried, span.y), surface * (1.0 - earlier));
}

fn arrivalOf(owner: u32, start: Particle, substep: Substep) -> Arrival {
  if COLLIDES {
    if emitters[owner].collide != PASS {
      return arrivalAmongSurfaces(owner, start, substep);
    }
  }
  let particle = pushed(start, emitters[owner].friction, substep.acceleration, substep.carried, substep.time);
  return Arrival(particle, vec4f());
}

/// A particle after a hit, with a key of 0 if that killed it. `since` is the seconds to the end of the step.
fn afterHit(owner: u32, slot: u32, arrival: Arrival, carried: vec3f, since: f32) -> Particle {
  var particle = rebounded(emitters[owner], arrival.particle, carried, arrival.surface);
  let emitter = emitters[owner];
  let rests = (particle.key & AT_REST) != 0u;
  let heaped = rests && emitter.collide != VANISH && emitter.deposit > 0.0 && arrival.surface.x > 0.0;
  let key = arrival.particle.key | select(0u, AT_REST, heaped);
  // The small hops of a sliding particle are not reported as hits.
  if rests || distance(particle.velocity, arrival.particle.velocity) > 4.0 * LEAST_BOUNCE {
    report(emitter.firstHit, slot, Particle(particle.position, since, arrival.particle.velocity, key));
  }
  if heaped || emitter.collide == VANISH {
    particle.key = 0u;
  }
  return particle;
}

/// A living particle after `time` seconds, or a free slot if it has died. `slot` counts from its emitter's first.
fn journeyed(slot: u32, start: Particle, time: f32) -> Particle {
  let owner = emitterIndexOf(start);
  let lifetime = fateOf(emitters[owner], bitsOf(emitters[owner], start.key)).lifetime;
  let lived = clamp(lifetime - start.age, 0.0, time);
  // Its age counts from the start of the step, which keeps the sum of the substeps exact.
  var particle = Particle(start.position, 0.0, start.velocity, start.key);
  // Each hit cuts a substep short, so there may be more of them than planned.
  for (var i = 0; i < 2 * MOST_SUBSTEPS && particle.age < 0.99999 * lived; i++) {
    if particle.key == 0u || (particle.key & AT_REST) != 0u {
      break;
    }
    let substep = substepFrom(owner, particle, lived / f32(MOST_SUBSTEPS), lived - particle.age, time - particle.age);
    let arrival = arrivalOf(owner, particle, substep);
    particle = arrival.particle;
    if COLLIDES {
      if any(arrival.surface > vec4f()) {
        particle = afterHit(owner, slot, arrival, substep.carried, time - particle.age);
      }
    }
  }
  let since = time - select(lived, particle.age, particle.key == 0u);
  particle.age = start.age + time;
  if isAlive(emitters[owner], particle) {
    return particle;
  }
  report(emitters[owner].firstDeath, slot, Particle(particle.position, since, particle.velocity, start.key));
  return Particle();
}
