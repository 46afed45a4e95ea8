// The globe's counterpart of flakes/advance.wgsl: the same flakes, moved by water instead of air.
import package::flakes::bin::{bin, BINS};
import package::flakes::fall::{Fall, fall};
import package::flakes::medium::viewedFlake;
import package::flakes::projection::{Look, look};
import package::flakes::runs::{slotAt, TURNS, WORKGROUP_SIZE};
import package::flakes::state::{Chunk, chunk, Flake, packFlake, Population, population, traitsOf, unpackFlake};
import package::flakes::volume::{shellOf, Volume, volume};
import package::globe::sink::{sunk, Swirl, swirl};
import package::lib::lists::marks::wordsPerClass;
import package::lib::view::{View, view};

var<storage, read_write> flakes: array<Flake>;

struct Uniforms {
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
  let given = Uniforms(chunk, population, fall, swirl, volume, view, look, wordsPerClass());
  for (var turn = 0u; turn < TURNS && slotAt(id.x, turn) < arrayLength(&flakes); turn++) {
    let slot = slotAt(id.x, turn);
    let index = given.chunk.firstIndex + slot;
    let traits = traitsOf(given.population, index);
    let motion = sunk(given.fall, given.swirl, unpackFlake(flakes[slot]), traits);
    flakes[slot] = packFlake(motion.position, motion.velocity);
    if BINS {
      let flake = viewedFlake(given.look, given.volume, motion, traits, shellOf(given.volume, index));
      bin(given.view, given.look, vec4f(), flake, given.wordsPerClass, slot);
    }
  }
}
