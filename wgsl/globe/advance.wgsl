// The globe's counterpart of flakes/advance.wgsl: the same flakes, moved by water instead of air.
import package::flakes::bin::{bin, BINS};
import package::flakes::fall::{Fall, fall};
import package::flakes::runs::{slotAt, TURNS, WORKGROUP_SIZE};
import package::flakes::sighting::{Look, look, sightingOf};
import package::flakes::state::{Chunk, chunk, Flake, packFlake, Population, population, traitsOf, unpackFlake};
import package::flakes::volume::{shellOf, Volume, volume};
import package::glass::optics::Ball;
import package::globe::sink::{sunk, Swirl, swirl};
import package::lib::view::{View, view};
import package::lists::marks::wordsPerClass;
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
  wordsPerClass: u32,
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(@builtin(global_invocation_id) id: vec3u) {
  // Read once for all turns, as there.
  let world = World(chunk, population, fall, swirl, volume, view, look, wordsPerClass());
  for (var turn = 0u; turn < TURNS && slotAt(id.x, turn) < arrayLength(&flakes); turn++) {
    let slot = slotAt(id.x, turn);
    let index = world.chunk.firstIndex + slot;
    let traits = traitsOf(world.population, index);
    let motion = sunk(world.fall, world.swirl, unpackFlake(flakes[slot]), traits);
    flakes[slot] = packFlake(motion.position, motion.velocity);
    if BINS {
      let sighting = sightingOf(world.look, world.volume, motion, traits, shellOf(world.volume, index));
      bin(world.view, Ball(), Car(), sighting, world.wordsPerClass, slot);
    }
  }
}
