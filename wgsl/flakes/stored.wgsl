// Reads flakes back from their state, for what draws them after they have moved.
import package::flakes::light::{DRAWN_SIDE, litAndSheltered};
import package::flakes::medium::viewedFlake;
import package::flakes::projection::{drawnRadius, lensSideOf, look, ViewedFlake};
import package::flakes::slices::{carriedForward, sliceOf};
import package::flakes::state::{chunk, Flake, traitsOf, unpackFlake};
import package::flakes::volume::{shellOf, volume};
import package::world::lens::{insideLens, worldLens};

var<storage> flakes: array<Flake>;

/// The flake at a slot of this chunk, as it is now.
fn storedFlake(slot: u32) -> ViewedFlake {
  let index = chunk.firstIndex + slot;
  let shell = shellOf(volume, index);
  let motion = carriedForward(unpackFlake(flakes[slot]), sliceOf(slot), shell);
  let traits = traitsOf(chunk, index);
  return viewedFlake(volume, motion, shell, drawnRadius(look, traits.diameter) * shell.sizeScale, traits.bits);
}

/// The same flake, lit. Its opacity is 0 if it is inside the lens, or not on the side being drawn.
fn flakeOnDrawnSide(slot: u32) -> ViewedFlake {
  var flake = litAndSheltered(storedFlake(slot));
  let lens = worldLens();
  if lensSideOf(lens, flake.position) != DRAWN_SIDE || insideLens(lens, flake.position) {
    flake.opacity = 0.0;
  }
  return flake;
}
