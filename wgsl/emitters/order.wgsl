// A counting sort of the particles in view, from far to near. It runs twice: to count each bucket, and after
// scan.wgsl to place each particle.
import package::emitters::buckets::{BUCKETS, buckets};
import package::emitters::pool::Particle;
import package::flakes::runs::{slotsOf, WORKGROUP_SIZE};
import package::flakes::sighting::NEAREST_DEPTH;
import package::lib::view::{depthOf, view};

override PLACES: bool = false;

var<storage> particles: array<Particle>;
var<storage, read_write> ordered: array<u32>;

/// Doublings of depth that the buckets span: out to 13 km, each a five-thousandth deeper than the last.
const OCTAVES = 18.0;

@compute @workgroup_size(WORKGROUP_SIZE)
fn order(
  @builtin(workgroup_id) workgroup: vec3u,
  @builtin(num_workgroups) workgroups: vec3u,
  @builtin(local_invocation_index) invocation: u32,
) {
  let camera = view;
  let slots = slotsOf(arrayLength(&particles), workgroup.x, workgroups.x, invocation);
  for (var slot = slots.x; slot < slots.y; slot += WORKGROUP_SIZE) {
    let depth = depthOf(camera, particles[slot].position);
    if (particles[slot].key != 0u) & (depth > NEAREST_DEPTH) {
      let nearness = saturate(1.0 - log2(depth / NEAREST_DEPTH) / OCTAVES);
      let place = atomicAdd(&buckets[u32(nearness * f32(BUCKETS - 1u))], 1u);
      if PLACES {
        ordered[place] = slot;
      }
    }
  }
}
