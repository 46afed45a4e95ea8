// Writes out the flakes as they are at this instant, for `readFlakes`.
import package::flakes::medium::sizeLeft;
import package::flakes::respawn::respawned;
import package::flakes::slices::{coasted, COASTS, sliceOf};
import package::flakes::state::{chunk, Motion, traitsOf, unpackFlake};
import package::flakes::stored::flakes;
import package::flakes::volume::{shellOf, volume};
import package::world::floor::worldFloor;
import package::world::host::depthUnderHost;
import package::world::overhead::snowfallAt;
import package::world::wind::wind;
import package::world::world::{HAS_HOST, HAS_MESHES, HAS_TERRAIN, world};

/// In the volume's own axes. A flake that a mesh has stopped is at rest on it.
struct Reading {
  position: vec3f,
  diameter: f32,
  velocity: vec3f,
}

var<storage, read_write> readings: array<Reading>;

/// In metres: how far back along a flake's line of fall that mesh is searched for.
const FARTHEST_STOP = 512.0;
const BISECTION_STEPS = 16;

/// The offset from a sheltered flake back to the mesh that stopped it. Zero for a flake in the open.
fn offsetToStop(position: vec3f) -> vec3f {
  if HAS_HOST {
    return vec3f(0.0, depthUnderHost(position + volume.originFromEye), 0.0);
  }
  if !HAS_MESHES {
    return vec3f();
  }
  let site = position + volume.originFromEye;
  if snowfallAt(site) >= 0.5 {
    return vec3f();
  }
  let upward = -normalize(world.nearOverhead[2].xyz);
  var sheltered = 0.0;
  var open = FARTHEST_STOP;
  for (var i = 0; i < BISECTION_STEPS; i++) {
    let middle = 0.5 * (sheltered + open);
    let isSheltered = snowfallAt(site + upward * middle) < 0.5;
    sheltered = select(sheltered, middle, isSheltered);
    open = select(middle, open, isSheltered);
  }
  return upward * open;
}

fn presentMotionOf(slot: u32) -> Motion {
  let stored = unpackFlake(flakes[slot]);
  if !COASTS {
    return stored;
  }
  let shell = shellOf(volume, chunk.firstIndex + slot);
  let respawn = respawned(worldFloor(), coasted(stored, sliceOf(slot)).position, shell);
  if HAS_TERRAIN {
    return Motion(respawn.position, stored.velocity + wind.mean * respawn.windGain);
  }
  return Motion(respawn.position, stored.velocity);
}

@compute @workgroup_size(128)
fn read(@builtin(global_invocation_id) id: vec3u) {
  if id.x < arrayLength(&readings) {
    let motion = presentMotionOf(id.x);
    let diameter = sizeLeft(motion) * traitsOf(chunk, chunk.firstIndex + id.x).diameter;
    let offset = offsetToStop(motion.position);
    let isStopped = offset.y != 0.0;
    readings[id.x] = Reading(motion.position + offset, diameter, select(motion.velocity, vec3f(), isStopped));
  }
}
