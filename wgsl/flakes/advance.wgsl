// The one kernel that touches every flake each frame: move it, respawn it, and send it toward the screen.
import package::flakes::bin::{bin, BINS};
import package::flakes::fall::{Air, Fall, fall, fallen};
import package::flakes::respawn::respawned;
import package::flakes::runs::{slotAt, TURNS, WORKGROUP_SIZE};
import package::flakes::scenic::GROUNDED;
import package::flakes::sighting::{Look, look, sightingOf};
import package::flakes::state::{Chunk, chunk, Flake, packFlake, Population, population, traitsOf, unpackFlake};
import package::flakes::touchdown::noteTouchdown;
import package::flakes::volume::{shellOf, Volume, volume};
import package::glass::optics::{Ball, ball};
import package::ground::floor::{FloorWindow, floorWindow};
import package::lib::view::{View, view};
import package::lists::marks::wordsPerClass;
import package::vehicle::car::{Car, car};
import package::wind::field::{Wind, wind};

var<storage, read_write> flakes: array<Flake>;

/// The uniforms, read once for all of an invocation's turns. In software, reading them for every flake costs more
/// than all the arithmetic.
struct World {
  chunk: Chunk,
  population: Population,
  fall: Fall,
  wind: Wind,
  volume: Volume,
  floorWindow: FloorWindow,
  view: View,
  look: Look,
  ball: Ball,
  car: Car,
  wordsPerClass: u32,
}

fn advanceFlake(world: World, slot: u32) {
  let index = world.chunk.firstIndex + slot;
  let traits = traitsOf(world.population, index);
  let shell = shellOf(world.volume, index);
  var motion = unpackFlake(flakes[slot]);
  motion.position -= world.volume.shift;
  motion = fallen(world.fall, Air(world.wind, world.floorWindow, shell), motion, traits);
  let respawn = respawned(world.floorWindow, motion.position, shell);
  if GROUNDED & respawn.landed & (world.fall.dt > 0.0) {
    noteTouchdown(index);
  }
  motion.position = respawn.position;
  if GROUNDED {
    // Left to catch up with the wind by drag, it would slip against the eddies, and flakes would clump.
    motion.velocity += world.wind.mean * respawn.windGain;
  }
  flakes[slot] = packFlake(motion.position, motion.velocity);
  if BINS {
    let sighting = sightingOf(world.look, world.volume, motion, traits, shell);
    bin(world.view, world.ball, world.car, sighting, world.wordsPerClass, slot);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(@builtin(global_invocation_id) id: vec3u) {
  let count = arrayLength(&flakes);
  let world = World(chunk, population, fall, wind, volume, floorWindow, view, look, ball, car, wordsPerClass());
  // A loop, even of one turn, would have a GPU's compiler hold all of that in registers, and spill.
  if TURNS > 1u {
    for (var turn = 0u; turn < TURNS && slotAt(id.x, turn) < count; turn++) {
      advanceFlake(world, slotAt(id.x, turn));
    }
  } else if id.x < count {
    advanceFlake(world, id.x);
  }
}
