// The path of a particle that no one formula gives: in short legs, with forces, collisions and the events of its life.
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
struct Leg {
  acceleration: vec3f,
  time: f32,
  carried: vec3f,
}

/// A particle at the end of a leg, and 1 for the surface that cut that short.
struct Arrival {
  particle: Particle,
  surface: vec4f,
}

/// Each is a particle as it died or hit, with the seconds since then for its age. It is at rest if it became snow.
var<storage, read_write> events: array<Particle>;

/// A leg lasts at most so many seconds under forces, and so many metres among surfaces, unless that takes too many.
const LONGEST_LEG = vec2f(1.0 / 120.0, 0.25);
const MOST_LEGS = 192;
const HALVINGS = 12;

fn report(first: u32, slot: u32, event: Particle) {
  if REPORTS {
    if first != NO_EVENTS {
      events[first + slot] = event;
      mark(0u, moment.slots + first + slot);
    }
  }
}

/// `left` is the seconds to the end of the step.
fn legFrom(owner: u32, particle: Particle, times: vec2f, left: f32) -> Leg {
  let emitter = emitters[owner];
  var mean = worldWind().mean;
  let steady = emitter.forces.z == emitter.forces.x && emitter.eddies.x == 0.0 && emitter.localWind == 0u;
  let pace = length(particle.velocity) + emitter.wind * length(mean) + sqrt(length(emitter.acceleration)) + 1e-6;
  let longest = select(vec2f(LONGEST_LEG.x, LONGEST_LEG.y / pace), times.yy, vec2(steady, emitter.collide == PASS));
  let time = min(max(min(longest.x, longest.y) * 1.001, times.x), times.y);
  let middle = particle.position + particle.velocity * (0.5 * time);
  if LOCAL_WIND {
    if emitter.localWind != 0u {
      mean = windOverGround(worldWind(), floorWindow, middle - volume.originFromEye);
    }
  }
  var leg = Leg(emitters[owner].acceleration, time, carriedBy(emitters[owner], worldWind(), mean, particle.position));
  if DRIVEN {
    leg.acceleration += pullAt(emitters[owner], middle - emitters[owner].position, moment.phase - left + 0.5 * time);
    leg.carried += whirlOf(emitters[owner], particle.position - emitters[owner].position, time) / time;
  }
  return leg;
}

/// The first look is at the leg's start, the second at its end, and the rest halve the time to the surface.
fn arrivalAmongSurfaces(owner: u32, start: Particle, leg: Leg) -> Arrival {
  let friction = emitters[owner].friction;
  var span = vec2f(0.0, leg.time);
  var surface = vec4f();
  var before = vec4f();
  for (var look = 0; look < 2 + HALVINGS; look++) {
    let time = select(0.5 * (span.x + span.y), leg.time * f32(look), look < 2);
    let position = pushed(start, friction, leg.acceleration, leg.carried, time).position;
    let gaps = gapsAt(position);
    let met = crossed(before, gaps, distance(position, start.position)) * f32(look > 0);
    before = select(before, gaps, look == 0);
    surface = select(surface, met, any(met > vec4f()));
    span = select(vec2f(time, span.y), vec2f(span.x, time), any(met > vec4f()));
    if span.x == span.y {
      break;
    }
  }
  // Of two surfaces at once, the first.
  let earlier = vec4f(0.0, surface.x, max(surface.x, surface.y), max(max(surface.x, surface.y), surface.z));
  return Arrival(pushed(start, friction, leg.acceleration, leg.carried, span.y), surface * (1.0 - earlier));
}

fn arrivalOf(owner: u32, start: Particle, leg: Leg) -> Arrival {
  if COLLIDES {
    if emitters[owner].collide != PASS {
      return arrivalAmongSurfaces(owner, start, leg);
    }
  }
  return Arrival(pushed(start, emitters[owner].friction, leg.acceleration, leg.carried, leg.time), vec4f());
}

/// A particle after a hit, with no key if it has ended. `since` is the seconds to the end of the step.
fn afterHit(owner: u32, slot: u32, arrival: Arrival, carried: vec3f, since: f32) -> Particle {
  var particle = rebounded(emitters[owner], arrival.particle, carried, arrival.surface);
  let emitter = emitters[owner];
  let rests = (particle.key & AT_REST) != 0u;
  let heaped = rests && emitter.collide != VANISH && emitter.deposit > 0.0 && arrival.surface.x > 0.0;
  let key = arrival.particle.key | select(0u, AT_REST, heaped);
  if rests || distance(particle.velocity, arrival.particle.velocity) > 4.0 * LEAST_BOUNCE {
    report(emitter.events.y, slot, Particle(particle.position, since, arrival.particle.velocity, key));
  }
  if heaped || emitter.collide == VANISH {
    particle.key = 0u;
  }
  return particle;
}

/// Of a living particle, some seconds later. `slot` is among its emitter's.
fn journeyed(slot: u32, start: Particle, time: f32) -> Particle {
  let owner = emitterIndexOf(start);
  let lifetime = fateOf(emitters[owner], bitsOf(emitters[owner], start.key)).lifetime;
  let lived = clamp(lifetime - start.age, 0.0, time);
  // Its age counts from the start of the step, which keeps the sum of the legs exact.
  var particle = Particle(start.position, 0.0, start.velocity, start.key);
  for (var legs = 0; legs < 2 * MOST_LEGS && particle.age < 0.99999 * lived; legs++) {
    if particle.key == 0u || (particle.key & AT_REST) != 0u {
      break;
    }
    let leg = legFrom(owner, particle, vec2f(lived / f32(MOST_LEGS), lived - particle.age), time - particle.age);
    let arrival = arrivalOf(owner, particle, leg);
    particle = arrival.particle;
    if COLLIDES {
      if any(arrival.surface > vec4f()) {
        particle = afterHit(owner, slot, arrival, leg.carried, time - particle.age);
      }
    }
  }
  let since = time - select(lived, particle.age, particle.key == 0u);
  particle.age = start.age + time;
  if isAlive(emitters[owner], particle) {
    return particle;
  }
  report(emitters[owner].events.x, slot, Particle(particle.position, since, particle.velocity, start.key));
  return Particle();
}
