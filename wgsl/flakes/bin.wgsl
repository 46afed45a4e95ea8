// The one kernel that every flake runs in every frame. It carries the flake forward, culls it, and draws it at once if
// it is a speck. The few larger ones are listed for sort.wgsl, which has their long, divergent path.
import package::flakes::bins::{SPARSE, Speck, splatIndex};
import package::flakes::cached_light::withCachedLight;
import package::flakes::classes::classOf;
import package::flakes::hiding::visibleAt;
import package::flakes::light::ILLUMINATION_BITS;
import package::flakes::medium::viewedFlake;
import package::flakes::projection::{
  isSpeck, layerOf, lightOf, Look, look, NEAREST_DEPTH, projected, Projection, ViewedFlake,
};
import package::flakes::runs::WORKGROUP_SIZE;
import package::flakes::scenic::SCENIC;
import package::flakes::slices::{carriedForward, endOfSlots, firstSlotOf, Slice, sliceOf, slotAfter};
import package::flakes::splat::{splatPixel, SplatStyle};
import package::flakes::state::{chunk, Population, population, traitsOf, unpackFlake};
import package::flakes::stored::flakes;
import package::flakes::volume::{shellOf, Volume, volume};
import package::lib::lists::marks::{mark, wordsPerClass};
import package::lib::view::{View, view};
import package::world::lens::{insideLens, worldLens};

var<storage> cachedLights: array<u32>;
var<storage, read_write> specks: array<Speck>;

/// What all of an invocation's flakes share. In software, reading it for each costs more than all the arithmetic.
struct Shared {
  firstIndex: u32,
  population: Population,
  volume: Volume,
  slice: Slice,
  view: View,
  look: Look,
  lens: vec4f,
  wordsPerClass: u32,
}

fn markFlake(given: Shared, slot: u32, projection: Projection, layer: u32) {
  mark(classOf(projection, layer) * given.wordsPerClass, slot);
}

/// A speck with its cached light, and only as opaque as the scene's surfaces leave it.
fn litSpeck(view: View, slot: u32, flake: ViewedFlake, projection: Projection) -> ViewedFlake {
  if !SCENIC {
    return flake;
  }
  var speck = withCachedLight(flake, cachedLights[slot]);
  speck.opacity *= visibleAt(view, projection.center, projection.depth);
  return speck;
}

fn drawSpeck(given: Shared, slot: u32, speck: ViewedFlake, projection: Projection, layer: u32) {
  let covered = lightOf(projection.radius, speck.opacity);
  if SPARSE {
    specks[slot] = Speck(projection.center, covered, (layer << ILLUMINATION_BITS) | speck.illumination);
    markFlake(given, slot, projection, layer);
    return;
  }
  let rounding = f32(i32(speck.bits >> 24u)) * (1.0 / 256.0);
  splatPixel(splatIndex(given.view, projection.center), covered, SplatStyle(layer, speck.illumination, rounding));
}

fn binFlake(given: Shared, slot: u32) {
  let index = given.firstIndex + slot;
  let shell = shellOf(given.volume, index);
  let motion = carriedForward(unpackFlake(flakes[slot]), given.slice, shell);
  let flake = viewedFlake(given.look, given.volume, motion, traitsOf(given.population, index), shell);
  let projection = projected(given.view, flake);
  let beyondEdges = abs(projection.center - 0.5 * given.view.size) - 0.5 * given.view.size;
  let margin = select(projection.reach + 1.0, 0.0, isSpeck(projection));
  let inView = max(max(beyondEdges.x, beyondEdges.y) - margin, NEAREST_DEPTH - projection.depth) < 0.0;
  if inView && !insideLens(given.lens, flake.position) {
    let layer = layerOf(given.lens, flake.position);
    if isSpeck(projection) {
      let speck = litSpeck(given.view, slot, flake, projection);
      if speck.opacity > 0.0 {
        drawSpeck(given, slot, speck, projection, layer);
      }
    } else if flake.opacity > 0.0 {
      markFlake(given, slot, projection, layer);
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn bin(@builtin(global_invocation_id) id: vec3u) {
  let first = firstSlotOf(id, 0u);
  let given = Shared(chunk.firstIndex, population, volume, sliceOf(first), view, look, worldLens(), wordsPerClass());
  let end = endOfSlots(first, arrayLength(&flakes));
  for (var slot = first; slot < end; slot = slotAfter(slot)) {
    binFlake(given, slot);
  }
}
