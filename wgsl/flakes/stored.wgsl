// Reads flakes back from their state, for what draws them after they have moved.
import package::flakes::light::ONTO_PICTURE;
import package::flakes::sighting::{BEHIND, FRONT, insideGlass, layerOf, look, Sighting, sightingOf};
import package::flakes::state::{chunk, Flake, population, traitsOf, unpackFlake};
import package::flakes::volume::{shellOf, volume};
import package::glass::optics::ball;

var<storage> flakes: array<Flake>;

/// The flake at a slot of this chunk.
fn storedSighting(slot: u32) -> Sighting {
  let index = chunk.firstIndex + slot;
  return sightingOf(look, volume, unpackFlake(flakes[slot]), traitsOf(population, index), shellOf(volume, index));
}

/// The same, with no opacity if it is not in the layer being drawn.
fn layerSighting(slot: u32) -> Sighting {
  var flake = storedSighting(slot);
  if layerOf(ball, flake.position) != select(BEHIND, FRONT, ONTO_PICTURE) || insideGlass(ball, flake.position) {
    flake.opacity = 0.0;
  }
  return flake;
}
