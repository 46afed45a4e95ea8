// Advances the flakes of the slices whose turn it is: gives each a new velocity, and respawns it.
import package::flakes::fall::{Fall, fall, integrateFall, WindField};
import package::flakes::respawn::respawned;
import package::flakes::runs::{SLOTS_EACH, WORKGROUP_SIZE};
import package::flakes::slices::{coasted, Slice, slices, taskOf};
import package::flakes::state::{Chunk, chunk, Flake, packFlake, traitsOf, unpackFlake};
import package::flakes::touchdown::noteTouchdown;
import package::flakes::volume::{Shell, shellOfRun, volume};
import package::world::floor::{FloorWindow, worldFloor};
import package::world::wind::{Wind, wind};
import package::world::world::HAS_TERRAIN;

var<storage, read_write> flakes: array<Flake>;

/// Uniform values, loaded once for all of an invocation's flakes. On a software adapter, loading them for each flake
/// costs more than all the arithmetic.
struct Shared {
  chunk: Chunk,
  fall: Fall,
  wind: Wind,
  floorWindow: FloorWindow,
  shell: Shell,
  /// As it was at the start of this step.
  slice: Slice,
}

fn advanceFlake(given: Shared, slot: u32) {
  let index = given.chunk.firstIndex + slot;
  let field = WindField(given.wind, given.floorWindow, given.shell);
  let start = coasted(unpackFlake(flakes[slot]), given.slice);
  let end = integrateFall(given.fall, field, start, traitsOf(given.chunk, index), given.slice.seconds);
  let respawn = respawned(field.floorWindow, end.position, field.shell);
  var velocity = end.velocity;
  if HAS_TERRAIN {
    if respawn.landed && given.fall.dt > 0.0 {
      noteTouchdown(index);
    }
    // Give it the wind of its new height at once. Left to catch up by drag, it would slip against the eddies, and
    // flakes would clump.
    velocity += given.wind.mean * respawn.windGain;
  }
  flakes[slot] = packFlake(respawn.position, velocity);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let task = taskOf(workgroup, lane, slices.first);
  let shell = shellOfRun(volume, task.run);
  let given = Shared(chunk, fall, wind, worldFloor(), shell, task.slice);
  let count = arrayLength(&flakes);
  // The constant bound lets a GPU's compiler remove the loop when SLOTS_EACH is 1. Otherwise it keeps all of `given` in
  // registers, and spills.
  for (var i = 0u; i < SLOTS_EACH; i++) {
    if task.first + i >= count {
      break;
    }
    advanceFlake(given, task.first + i);
  }
}
