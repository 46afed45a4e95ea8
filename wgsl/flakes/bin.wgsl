// The one kernel that every flake runs in every frame. It extrapolates the flake's position, culls it, and splats it at
// once if it is a speck. The few larger flakes are listed for sort.wgsl, which has their long, divergent code path.
import package::flakes::bins::{SPARSE, Speck, splatIndex};
import package::flakes::cache::{Cached, unpackCached};
import package::flakes::classes::classOf;
import package::flakes::hiding::{gapInPicture, visibleWith};
import package::flakes::light::ILLUMINATION_BITS;
import package::flakes::medium::viewedFlake;
import package::flakes::projection::{
  coveredAreaOf, drawnRadius, isSpeck, lensSideOf, Look, look, NEAREST_DEPTH, projectedWithStreak, Projection,
};
import package::flakes::runs::{SLOTS_EACH, WORKGROUP_SIZE};
import package::flakes::scenic::SCENIC;
import package::flakes::slices::{carriedForward, Slice, taskOf};
import package::flakes::splat::{splatPixel, SplatStyle};
import package::flakes::state::{Chunk, chunk, traitsOf, unpackFlake};
import package::flakes::stored::flakes;
import package::flakes::volume::{Shell, shellForFlake, shellOfRun, Volume, volume};
import package::lib::lists::marks::{mark, wordsPerClass};
import package::lib::view::{View, view};
import package::world::lens::{insideLens, worldLens};

var<storage> cache: array<vec2u>;
var<storage, read_write> specks: array<Speck>;

/// Uniform values, loaded once for all of an invocation's flakes. On a software adapter, loading them for each flake
/// costs more than all the arithmetic.
struct Shared {
  chunk: Chunk,
  volume: Volume,
  shell: Shell,
  slice: Slice,
  view: View,
  look: Look,
  lens: vec4f,
  wordsPerClass: u32,
}

fn markFlake(given: Shared, slot: u32, projection: Projection, side: u32) {
  mark(classOf(projection, side) * given.wordsPerClass, slot);
}

/// Unlit flakes have no cache: it would hold only their size, which is derived again here.
fn cachedOf(given: Shared, slot: u32, sizeScale: f32) -> Cached {
  if SCENIC {
    return unpackCached(cache[slot]);
  }
  let diameter = traitsOf(given.chunk, given.chunk.firstIndex + slot).diameter;
  return Cached(drawnRadius(given.look, diameter) * sizeScale, 0.0, 1.0, 0u);
}

fn drawSpeck(given: Shared, slot: u32, projection: Projection, covered: f32, style: SplatStyle) {
  if SPARSE {
    specks[slot] = Speck(projection.center, covered, (style.side << ILLUMINATION_BITS) | style.illumination);
    markFlake(given, slot, projection, style.side);
    return;
  }
  splatPixel(splatIndex(given.view, projection.center), covered, style);
}

fn binFlake(given: Shared, slot: u32) {
  var shell = shellForFlake(given.shell, slot);
  if SCENIC {
    // The cached visibility already includes the shell's opacity.
    shell.opacity = 1.0;
  }
  let cached = cachedOf(given, slot, shell.sizeScale);
  let motion = carriedForward(unpackFlake(flakes[slot]), given.slice, shell);
  let flake = viewedFlake(given.volume, motion, shell, cached.radius, 0u);
  let projection = projectedWithStreak(given.view, flake, cached.streakLength);
  let beyondEdges = abs(projection.center - 0.5 * given.view.size) - 0.5 * given.view.size;
  let margin = select(projection.reach + 1.0, 0.0, isSpeck(projection));
  let inView = max(max(beyondEdges.x, beyondEdges.y) - margin, NEAREST_DEPTH - projection.depth) < 0.0;
  if inView && !insideLens(given.lens, flake.position) {
    let side = lensSideOf(given.lens, flake.position);
    if isSpeck(projection) {
      let gap = gapInPicture(given.view, projection.center, projection.depth);
      let opacity = flake.opacity * cached.visibility * visibleWith(gap);
      // The low bits of its position on screen serve as dither.
      let rounding = f32(i32(bitcast<u32>(projection.center.x) & 255u)) * (1.0 / 256.0);
      if opacity > 0.0 {
        let style = SplatStyle(side, cached.illumination, rounding);
        drawSpeck(given, slot, projection, coveredAreaOf(projection.radius, opacity), style);
      }
    } else if flake.opacity > 0.0 {
      markFlake(given, slot, projection, side);
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn bin(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let task = taskOf(workgroup, lane, 0u);
  let shell = shellOfRun(volume, task.run);
  let given = Shared(chunk, volume, shell, task.slice, view, look, worldLens(), wordsPerClass());
  let count = arrayLength(&flakes);
  for (var i = 0u; i < SLOTS_EACH; i++) {
    if task.first + i >= count {
      break;
    }
    binFlake(given, task.first + i);
  }
}
