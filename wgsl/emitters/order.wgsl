// Starts the sort with every particle in front of the eye.
import package::emitters::ordering::enterInOrder;
import package::emitters::pool::Particle;
import package::flakes::projection::NEAREST_DEPTH;
import package::flakes::runs::{slotAt, SLOTS_EACH, WORKGROUP_SIZE};
import package::lib::lists::marks::wordsPerClass;
import package::lib::view::{depthOf, view};

var<storage> particles: array<Particle>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn order(@builtin(global_invocation_id) id: vec3u) {
  let camera = view;
  let classWords = wordsPerClass();
  for (var nth = 0u; nth < SLOTS_EACH && slotAt(id.x, nth) < arrayLength(&particles); nth++) {
    let slot = slotAt(id.x, nth);
    let depth = depthOf(camera, particles[slot].position);
    if particles[slot].key != 0u && depth > NEAREST_DEPTH {
      enterInOrder(slot, depth, classWords);
    }
  }
}
