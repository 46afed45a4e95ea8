// The globe's counterpart of flakes/advance.wgsl: the same flakes, moved by water instead of air. None may coast
// through the glass or a figure, so all are advanced in every step.
import package::flakes::fall::fall;
import package::flakes::runs::WORKGROUP_SIZE;
import package::flakes::slices::{endOfSlots, firstSlotOf, slotAfter};
import package::flakes::state::{chunk, Flake, packFlake, traitsOf, unpackFlake};
import package::globe::sink::{sunk, swirl};

var<storage, read_write> flakes: array<Flake>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  // In software, reading these for each flake costs more than all the arithmetic.
  let these = chunk;
  let physics = fall;
  let stirring = swirl;
  let first = firstSlotOf(workgroup, lane, 0u);
  let end = endOfSlots(first, arrayLength(&flakes));
  for (var slot = first; slot < end; slot = slotAfter(slot)) {
    let motion = sunk(physics, stirring, unpackFlake(flakes[slot]), traitsOf(these, these.firstIndex + slot));
    flakes[slot] = packFlake(motion.position, motion.velocity);
  }
}
