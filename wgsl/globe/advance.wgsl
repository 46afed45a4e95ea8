// The globe's counterpart of flakes/advance.wgsl: the same flakes, moved by water instead of air. A flake that
// skipped a step could pass through the glass or a figure, so all are advanced in every step.
import package::flakes::fall::fall;
import package::flakes::runs::WORKGROUP_SIZE;
import package::flakes::slices::{endOfSlots, firstSlotOf, slotAfter};
import package::flakes::state::{chunk, Flake, packFlake, traitsOf, unpackFlake};
import package::globe::sink::{advancedInWater, swirl};

var<storage, read_write> flakes: array<Flake>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  // On a software adapter, reading these uniforms for each flake costs more than all the arithmetic.
  let thisChunk = chunk;
  let physics = fall;
  let stirring = swirl;
  let first = firstSlotOf(workgroup, lane, 0u);
  let end = endOfSlots(first, arrayLength(&flakes));
  for (var slot = first; slot < end; slot = slotAfter(slot)) {
    let traits = traitsOf(thisChunk, thisChunk.firstIndex + slot);
    let motion = advancedInWater(physics, stirring, unpackFlake(flakes[slot]), traits);
    flakes[slot] = packFlake(motion.position, motion.velocity);
  }
}
