// Caches the light, the shelter and the size of the flakes in some slices, to be used until their next turn.
import package::flakes::cache::{Cached, packCached};
import package::flakes::light::{illuminationAt, packIllumination, seenInWeatherAt, unmeltedAt};
import package::flakes::medium::{siteOf, viewedFlake};
import package::flakes::projection::{drawnRadius, look, streakLengthOf};
import package::flakes::runs::{SLOTS_EACH, WORKGROUP_SIZE};
import package::flakes::slices::{carriedForward, Slice, slices, taskOf};
import package::flakes::state::{chunk, Motion, traitsOf, unpackFlake};
import package::flakes::stored::flakes;
import package::flakes::volume::{Shell, shellForFlake, shellOfRun, Volume, volume};
import package::lib::math::square;
import package::world::overhead::snowfallAt;

var<storage, read_write> cache: array<vec2u>;

/// Uniform values, loaded once for all of an invocation's flakes.
struct Shared {
  firstIndex: u32,
  volume: Volume,
  shell: Shell,
  slice: Slice,
  /// Seconds until the slice's next turn.
  lasting: f32,
}

/// A flake's position from the eye, once a fraction `share` of the time until its next turn has passed.
fn siteAfter(given: Shared, stored: Motion, shell: Shell, share: f32) -> vec3f {
  let slice = Slice(given.slice.shift, given.slice.seconds + share * given.lasting);
  return siteOf(given.volume, carriedForward(stored, slice, shell).position);
}

fn illuminateFlake(given: Shared, slot: u32) {
  let stored = unpackFlake(flakes[slot]);
  let shell = shellForFlake(given.shell, slot);
  let start = siteAfter(given, stored, shell, 0.0);
  let midway = siteAfter(given, stored, shell, 0.5);
  let end = siteAfter(given, stored, shell, 1.0);
  // A flake that is sheltered at either end is hidden throughout, so none is ever seen under a roof.
  let open = min(snowfallAt(start), snowfallAt(end));
  let visibility = shell.opacity * open * square(unmeltedAt(midway)) * seenInWeatherAt(midway);
  let radius = drawnRadius(look, traitsOf(chunk, given.firstIndex + slot).diameter) * shell.sizeScale;
  let streakLength = streakLengthOf(viewedFlake(given.volume, stored, shell, radius, 0u));
  cache[slot] = packCached(Cached(radius, streakLength, visibility, packIllumination(illuminationAt(midway))));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn illuminate(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let task = taskOf(workgroup, lane, slices.first);
  let shell = shellOfRun(volume, task.run);
  let given = Shared(chunk.firstIndex, volume, shell, task.slice, max(slices.period - task.slice.seconds, 0.0));
  let count = arrayLength(&flakes);
  for (var i = 0u; i < SLOTS_EACH; i++) {
    if task.first + i >= count {
      break;
    }
    illuminateFlake(given, task.first + i);
  }
}
