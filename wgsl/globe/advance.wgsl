// The globe's counterpart of flakes/advance.wgsl: the same flakes, moved by water instead of air.
import package::flakes::bin::{bin, BINS};
import package::flakes::fall::fall;
import package::flakes::runs::{slotsOf, WORKGROUP_SIZE};
import package::flakes::sighting::{look, sightingOf};
import package::flakes::state::{chunk, Flake, packFlake, population, traitsOf, unpackFlake};
import package::flakes::volume::{shellOf, volume};
import package::glass::optics::ball;
import package::globe::sink::{sunk, swirl};
import package::lib::view::view;
import package::vehicle::car::Car;

var<storage, read_write> flakes: array<Flake>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(
  @builtin(workgroup_id) workgroup: vec3u,
  @builtin(num_workgroups) workgroups: vec3u,
  @builtin(local_invocation_index) invocation: u32,
) {
  let slots = slotsOf(arrayLength(&flakes), workgroup.x, workgroups.x, invocation);
  for (var slot = slots.x; slot < slots.y; slot += WORKGROUP_SIZE) {
    let index = chunk.firstIndex + slot;
    let traits = traitsOf(population, index);
    let motion = sunk(fall, swirl, unpackFlake(flakes[slot]), traits);
    flakes[slot] = packFlake(motion.position, motion.velocity);
    if BINS {
      bin(view, ball, Car(), sightingOf(look, volume, motion, traits, shellOf(volume, index)), chunk.ordinal, slot);
    }
  }
}
