// Reads flakes straight from their state, for the paths that rasterise every one.
import package::flakes::light::ONTO_PICTURE;
import package::flakes::sighting::{BEHIND, FRONT, insideGlass, layerOf, Sighting, sightingOf};
import package::flakes::state::{chunk, Flake, traitsOf, unpackFlake};
import package::flakes::volume::shellOf;

var<storage> flakes: array<Flake>;

/// The flake at a slot of this chunk, with no opacity if it is not in the layer being drawn.
fn storedSighting(slot: u32) -> Sighting {
  let index = chunk.firstIndex + slot;
  var flake = sightingOf(unpackFlake(flakes[slot]), traitsOf(index), shellOf(index));
  if layerOf(flake.position) != select(BEHIND, FRONT, ONTO_PICTURE) || insideGlass(flake.position) {
    flake.opacity = 0.0;
  }
  return flake;
}
