// Writes out what is not stored of the flakes, for `readFlakes`.
import package::flakes::medium::sizeLeft;
import package::flakes::state::{chunk, Flake, population, traitsOf, unpackFlake};
import package::flakes::volume::volume;
import package::world::host::depthUnderHost;
import package::world::overhead::snowfallAt;
import package::world::world::{HAS_HOST, HAS_MESHES, world};

struct Reading {
  /// From its place in the volume to where it is: on the mesh that has stopped it, if one has.
  offset: vec3f,
  diameter: f32,
}

var<storage> flakes: array<Flake>;
var<storage, read_write> readings: array<Reading>;

/// Metres along its line of fall within which that mesh is looked for, and the halvings that find it.
const FARTHEST_STOP = 512.0;
const HALVINGS = 16;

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
  var span = vec2f(0.0, FARTHEST_STOP);
  for (var i = 0; i < HALVINGS; i++) {
    let middle = 0.5 * (span.x + span.y);
    span = select(vec2f(span.x, middle), vec2f(middle, span.y), snowfallAt(site + upward * middle) < 0.5);
  }
  return upward * span.y;
}

@compute @workgroup_size(128)
fn read(@builtin(global_invocation_id) id: vec3u) {
  if id.x < arrayLength(&readings) {
    let motion = unpackFlake(flakes[id.x]);
    let diameter = sizeLeft(motion) * traitsOf(population, chunk.firstIndex + id.x).diameter;
    readings[id.x] = Reading(offsetToStop(motion.position), diameter);
  }
}
