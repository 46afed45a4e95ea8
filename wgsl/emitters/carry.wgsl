// Brings particles along with their emitter: to its new place in the list, and if they live in its own space, to where
// it has moved and turned. A row of workgroups does one emitter.
import package::emitters::pool::{emitters, Particle, withEmitterIndex};
import package::emitters::trail::{pointIndex, TRAIL_POINTS};
import package::flakes::runs::{slotAt, TURNS, WORKGROUP_SIZE};

/// How an emitter's space has moved. Its middles are from the eye of the last step, as the particles still are.
struct Carriage {
  before: vec3f,
  after: vec3f,
  /// A unit quaternion.
  turn: vec4f,
}

var<storage> carriages: array<Carriage>;
var<storage, read_write> particles: array<Particle>;
var<storage, read_write> trails: array<vec4f>;

fn turned(vector: vec3f, turn: vec4f) -> vec3f {
  let across = 2.0 * cross(turn.xyz, vector);
  return vector + turn.w * across + cross(turn.xyz, across);
}

fn carried(position: vec3f, carriage: Carriage) -> vec3f {
  return carriage.after + turned(position - carriage.before, carriage.turn);
}

fn carryTrail(owner: u32, slot: u32, carriage: Carriage) {
  for (var number = 0; number < TRAIL_POINTS; number++) {
    let index = pointIndex(emitters[owner], slot, number);
    trails[index] = vec4f(carried(trails[index].xyz, carriage), trails[index].w);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn carry(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  let owner = workgroup.y;
  let carriage = carriages[owner];
  for (var turn = 0u; turn < TURNS && slotAt(id.x, turn) < emitters[owner].capacity; turn++) {
    let slot = slotAt(id.x, turn);
    let particle = particles[emitters[owner].first + slot];
    if particle.key == 0u {
      continue;
    }
    let position = carried(particle.position, carriage);
    let velocity = turned(particle.velocity, carriage.turn);
    let key = withEmitterIndex(particle.key, owner);
    particles[emitters[owner].first + slot] = Particle(position, particle.age, velocity, key);
    if emitters[owner].trailInterval > 0.0 {
      carryTrail(owner, slot, carriage);
    }
  }
}
