// Reads flakes back from their state, for what draws them after they have moved.
import package::flakes::light::{inWorld, ONTO_PICTURE};
import package::flakes::medium::viewedFlake;
import package::flakes::projection::{BEHIND, FRONT, layerOf, look, ViewedFlake};
import package::flakes::state::{chunk, Flake, population, traitsOf, unpackFlake};
import package::flakes::volume::{shellOf, volume};
import package::world::lens::{insideLens, worldLens};

var<storage> flakes: array<Flake>;

/// The flake at a slot of this chunk.
fn storedFlake(slot: u32) -> ViewedFlake {
  let index = chunk.firstIndex + slot;
  return viewedFlake(look, volume, unpackFlake(flakes[slot]), traitsOf(population, index), shellOf(volume, index));
}

/// The same, lit, and with no opacity if it is not in the layer being drawn.
fn flakeInLayer(slot: u32) -> ViewedFlake {
  var flake = inWorld(storedFlake(slot));
  let lens = worldLens();
  if layerOf(lens, flake.position) != select(BEHIND, FRONT, ONTO_PICTURE) || insideLens(lens, flake.position) {
    flake.opacity = 0.0;
  }
  return flake;
}
