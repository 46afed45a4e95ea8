// The one kernel that touches every flake each frame: move it, respawn it, and send it toward the screen.
import package::flakes::bin::{bin, BINS};
import package::flakes::fall::{Air, Fall, fall, fallen};
import package::flakes::medium::viewedFlake;
import package::flakes::projection::{Look, look};
import package::flakes::respawn::respawned;
import package::flakes::runs::{slotAt, TURNS, WORKGROUP_SIZE};
import package::flakes::state::{Chunk, chunk, Flake, packFlake, Population, population, traitsOf, unpackFlake};
import package::flakes::touchdown::noteTouchdown;
import package::flakes::volume::{shellOf, Volume, volume};
import package::lib::lists::marks::wordsPerClass;
import package::lib::view::{View, view};
import package::world::floor::{FloorWindow, worldFloor};
import package::world::lens::worldLens;
import package::world::wind::{Wind, wind};
import package::world::world::HAS_TERRAIN;

var<storage, read_write> flakes: array<Flake>;

/// The uniforms, read once for all of an invocation's turns. In software, reading them for every flake costs more
/// than all the arithmetic.
struct Uniforms {
  chunk: Chunk,
  population: Population,
  fall: Fall,
  wind: Wind,
  volume: Volume,
  floorWindow: FloorWindow,
  view: View,
  look: Look,
  lens: vec4f,
  wordsPerClass: u32,
}

fn advanceFlake(given: Uniforms, slot: u32) {
  let index = given.chunk.firstIndex + slot;
  let traits = traitsOf(given.population, index);
  let shell = shellOf(given.volume, index);
  var motion = unpackFlake(flakes[slot]);
  motion.position -= given.volume.shift;
  motion = fallen(given.fall, Air(given.wind, given.floorWindow, shell), motion, traits);
  let respawn = respawned(given.floorWindow, motion.position, shell);
  motion.position = respawn.position;
  if HAS_TERRAIN {
    if respawn.landed && given.fall.dt > 0.0 {
      noteTouchdown(index);
    }
    // Left to catch up with the wind by drag, it would slip against the eddies, and flakes would clump.
    motion.velocity += given.wind.mean * respawn.windGain;
  }
  flakes[slot] = packFlake(motion.position, motion.velocity);
  if BINS {
    let flake = viewedFlake(given.look, given.volume, motion, traits, shell);
    bin(given.view, given.look, given.lens, flake, given.wordsPerClass, slot);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(@builtin(global_invocation_id) id: vec3u) {
  let count = arrayLength(&flakes);
  let given = Uniforms(chunk, population, fall, wind, volume, worldFloor(), view, look, worldLens(), wordsPerClass());
  // A loop, even of one turn, would have a GPU's compiler hold all of that in registers, and spill.
  if TURNS > 1u {
    for (var turn = 0u; turn < TURNS && slotAt(id.x, turn) < count; turn++) {
      advanceFlake(given, slotAt(id.x, turn));
    }
  } else if id.x < count {
    advanceFlake(given, id.x);
  }
}
