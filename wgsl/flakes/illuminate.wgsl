// Finds the light and the shelter of the flakes of some slices, for all the time until their next turn.
import package::flakes::cached_light::packCachedLight;
import package::flakes::light::{illuminationAt, packIllumination, seenInWeatherAt, unmeltedAt};
import package::flakes::medium::siteOf;
import package::flakes::runs::WORKGROUP_SIZE;
import package::flakes::slices::{carriedForward, endOfSlots, firstSlotOf, Slice, sliceOf, slices, slotAfter};
import package::flakes::state::{chunk, Motion, unpackFlake};
import package::flakes::stored::flakes;
import package::flakes::volume::{Shell, shellOf, Volume, volume};
import package::lib::math::square;
import package::world::overhead::snowfallAt;

var<storage, read_write> cachedLights: array<u32>;

/// What all of an invocation's flakes share.
struct Shared {
  firstIndex: u32,
  volume: Volume,
  slice: Slice,
  /// In seconds.
  lasting: f32,
}

/// Where a flake will be, from the eye, once a share of the time that its light must last has passed.
fn siteAfter(given: Shared, stored: Motion, shell: Shell, share: f32) -> vec3f {
  let slice = Slice(given.slice.shift, given.slice.seconds + share * given.lasting);
  return siteOf(given.volume, carriedForward(stored, slice, shell).position);
}

fn illuminateFlake(given: Shared, slot: u32) {
  let stored = unpackFlake(flakes[slot]);
  let shell = shellOf(given.volume, given.firstIndex + slot);
  let start = siteAfter(given, stored, shell, 0.0);
  let midway = siteAfter(given, stored, shell, 0.5);
  let end = siteAfter(given, stored, shell, 1.0);
  // One that is sheltered at either end is hidden throughout, so none is ever seen under a roof.
  let open = min(snowfallAt(start), snowfallAt(end));
  let seen = open * square(unmeltedAt(midway)) * seenInWeatherAt(midway);
  cachedLights[slot] = packCachedLight(seen, packIllumination(illuminationAt(midway)));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn illuminate(@builtin(global_invocation_id) id: vec3u) {
  let first = firstSlotOf(id, slices.first);
  let slice = sliceOf(first);
  let given = Shared(chunk.firstIndex, volume, slice, max(slices.period - slice.seconds, 0.0));
  let end = endOfSlots(first, arrayLength(&flakes));
  for (var slot = first; slot < end; slot = slotAfter(slot)) {
    illuminateFlake(given, slot);
  }
}
