// Adds the points that trails have passed in this step. Each row of workgroups handles one emitter.
import package::emitters::flight::{carriedBy, pushed};
import package::emitters::moment::moment;
import package::emitters::pool::{AT_REST, emitters, Particle};
import package::emitters::trail::{latestPoint, pointIndex, TRAIL_POINTS};
import package::flakes::runs::{slotAt, SLOTS_EACH, WORKGROUP_SIZE};
import package::world::wind::worldWind;

var<storage> particles: array<Particle>;
/// xyz: a point, relative to the eye. w: a stamp made of the particle's key and the point's number, which tells a
/// point that is already written from a stale one.
var<storage, read_write> trails: array<vec4f>;

/// A path is extrapolated backward for at most this many time constants of the friction.
const LONGEST_LOOK_BACK = 3.0;

/// Keeps a point that is already written, and finds a new one by running the particle's flight backward.
fn tracePoint(owner: u32, slot: u32, particle: Particle, number: i32) {
  let emitter = emitters[owner];
  let index = pointIndex(emitter, slot, number);
  let ago = particle.age - f32(number) * emitter.trailInterval;
  // An odd multiplier spreads the numbers, and 24 bits are what an f32 holds exactly.
  let stamp = f32((particle.key + 0x3779bu * u32(number)) & 0xffffffu);
  let stored = trails[index];
  let time = -min(ago, LONGEST_LOOK_BACK / (emitter.friction + 1e-6)) * f32((particle.key & AT_REST) == 0u);
  let carried = carriedBy(emitter, worldWind(), worldWind().mean, particle.position);
  let passed = pushed(particle, emitter.friction, emitter.acceleration, carried, time).position;
  trails[index] = vec4f(select(passed, stored.xyz - moment.shift, stored.w == stamp), stamp);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn trace(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  let emitter = emitters[workgroup.y];
  if emitter.trailInterval == 0.0 {
    return;
  }
  for (var nth = 0u; nth < SLOTS_EACH && slotAt(id.x, nth) < emitter.capacity; nth++) {
    let particle = particles[emitter.first + slotAt(id.x, nth)];
    if particle.key == 0u {
      continue;
    }
    let latest = latestPoint(emitter, particle.age);
    for (var number = max(latest + 1 - TRAIL_POINTS, 0); number <= latest; number++) {
      tracePoint(workgroup.y, slotAt(id.x, nth), particle, number);
    }
  }
}
