// The globe's counterpart of flakes/advance.wgsl: the same flakes, moved by water instead of air.
import package::flakes::bin::{bin, BINS};
import package::flakes::fall::{Fall, fall};
import package::flakes::runs::{slotsOf, WORKGROUP_SIZE};
import package::flakes::sighting::{Look, look, sightingOf};
import package::flakes::state::{Chunk, chunk, Flake, packFlake, Population, population, traitsOf, unpackFlake};
import package::flakes::volume::{shellOf, Volume, volume};
import package::glass::optics::Ball;
import package::globe::sink::{sunk, Swirl, swirl};
import package::lib::view::{View, view};
import package::vehicle::car::Car;

var<storage, read_write> flakes: array<Flake>;

struct World {
  chunk: Chunk,
  population: Population,
  fall: Fall,
  swirl: Swirl,
  volume: Volume,
  view: View,
  look: Look,
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(
  @builtin(workgroup_id) workgroup: vec3u,
  @builtin(num_workgroups) workgroups: vec3u,
  @builtin(local_invocation_index) invocation: u32,
) {
  // Read once for all of an invocation's flakes, as there.
  let world = World(chunk, population, fall, swirl, volume, view, look);
  let slots = slotsOf(arrayLength(&flakes), workgroup.x, workgroups.x, invocation);
  for (var slot = slots.x; slot < slots.y; slot += WORKGROUP_SIZE) {
    let index = world.chunk.firstIndex + slot;
    let traits = traitsOf(world.population, index);
    let motion = sunk(world.fall, world.swirl, unpackFlake(flakes[slot]), traits);
    flakes[slot] = packFlake(motion.position, motion.velocity);
    if BINS {
      let sighting = sightingOf(world.look, world.volume, motion, traits, shellOf(world.volume, index));
      bin(world.view, Ball(), Car(), sighting, world.chunk.ordinal, slot);
    }
  }
}
