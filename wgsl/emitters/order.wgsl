// Starts the sort: makes an entry for each particle in front of the eye, and marks it by its lowest digit.
import package::emitters::entry::{DIGIT_BITS, DIGIT_MASK, SLOT_BITS};
import package::emitters::pool::Particle;
import package::flakes::projection::NEAREST_DEPTH;
import package::flakes::runs::{slotAt, TURNS, WORKGROUP_SIZE};
import package::lib::lists::list::List;
import package::lib::lists::marks::{mark, wordsPerClass};
import package::lib::view::{depthOf, view};

var<storage> particles: array<Particle>;
var<storage, read_write> entries: List;

/// Doublings of depth that the digits span: out to 13 km, in steps of one part in 2,600.
const OCTAVES = 18.0;
const NEAREST = f32((1u << (3u * DIGIT_BITS)) - 1u);

@compute @workgroup_size(WORKGROUP_SIZE)
fn order(@builtin(global_invocation_id) id: vec3u) {
  let camera = view;
  let classWords = wordsPerClass();
  for (var turn = 0u; turn < TURNS && slotAt(id.x, turn) < arrayLength(&particles); turn++) {
    let slot = slotAt(id.x, turn);
    let depth = depthOf(camera, particles[slot].position);
    if particles[slot].key != 0u && depth > NEAREST_DEPTH {
      let nearness = u32(NEAREST * saturate(1.0 - log2(depth / NEAREST_DEPTH) / OCTAVES));
      entries.items[slot] = ((nearness >> DIGIT_BITS) << SLOT_BITS) | slot;
      mark((nearness & DIGIT_MASK) * classWords, slot);
    }
  }
}
