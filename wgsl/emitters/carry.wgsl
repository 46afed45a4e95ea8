// Keeps particles with their emitter. Their keys get its current index in the list, and those in its local space are
// moved and rotated with it. Each row of workgroups handles one emitter.
import package::emitters::pool::{emitters, Particle, withEmitterIndex};
import package::emitters::trail::{pointIndex, TRAIL_POINTS};
import package::flakes::runs::{slotAt, SLOTS_EACH, WORKGROUP_SIZE};

/// How an emitter's local space has moved since the last step.
struct Carriage {
  /// The emitter's centre then and now. Both are relative to the last step's eye, as the particles still are.
  before: vec3f,
  after: vec3f,
  /// A unit quaternion.
  rotation: vec4f,
}

var<storage> carriages: array<Carriage>;
var<storage, read_write> particles: array<Particle>;
var<storage, read_write> trails: array<vec4f>;

fn rotatedBy(vector: vec3f, quaternion: vec4f) -> vec3f {
  let across = 2.0 * cross(quaternion.xyz, vector);
  return vector + quaternion.w * across + cross(quaternion.xyz, across);
}

fn carried(position: vec3f, carriage: Carriage) -> vec3f {
  return carriage.after + rotatedBy(position - carriage.before, carriage.rotation);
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
  for (var nth = 0u; nth < SLOTS_EACH && slotAt(id.x, nth) < emitters[owner].capacity; nth++) {
    let slot = slotAt(id.x, nth);
    let particle = particles[emitters[owner].first + slot];
    if particle.key == 0u {
      continue;
    }
    let position = carried(particle.position, carriage);
    let velocity = rotatedBy(particle.velocity, carriage.rotation);
    let key = withEmitterIndex(particle.key, owner);
    particles[emitters[owner].first + slot] = Particle(position, particle.age, velocity, key);
    if emitters[owner].trailInterval > 0.0 {
      carryTrail(owner, slot, carriage);
    }
  }
}
