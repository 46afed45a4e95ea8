// Culls a flake, and draws it at once if it is a speck. The few larger ones queue for sort.wgsl, which keeps
// their long, divergent path out of the kernel that every flake runs.
import package::flakes::light::visibleAt;
import package::flakes::sighting::{imageOf, insideGlass, layerOf, lightOf, NEAREST_DEPTH, Sighting};
import package::flakes::splat::splatPixel;
import package::glass::optics::Ball;
import package::lib::view::View;

/// Slots in the current chunk.
var<storage, read_write> queue: array<u32>;
/// For each chunk, how many flakes asked to queue: perhaps more than there was room for.
var<storage, read_write> queueLengths: array<atomic<u32>>;

/// A flake that reaches less far than this, in pixels, puts all its light in one.
const SPECK_REACH = 0.4;

/// False if the queue is full.
fn enqueue(chunkOrdinal: u32, slot: u32) -> bool {
  let place = atomicAdd(&queueLengths[chunkOrdinal], 1u);
  let fits = place < arrayLength(&queue);
  if fits {
    queue[place] = slot;
  }
  return fits;
}

fn bin(view: View, ball: Ball, flake: Sighting, chunkOrdinal: u32, slot: u32) {
  let image = imageOf(view, flake);
  let beyondEdges = abs(image.center - 0.5 * view.size) - 0.5 * view.size;
  let outside = max(beyondEdges.x, beyondEdges.y);
  let shown = image.depth >= NEAREST_DEPTH && flake.opacity > 0.0 && !insideGlass(ball, flake.position);
  let queued = shown && image.reach >= SPECK_REACH && outside < image.reach + 1.0 && enqueue(chunkOrdinal, slot);
  if shown && !queued && outside < 0.0 {
    let light = lightOf(image.radius, flake.opacity * visibleAt(view, image.center, image.depth));
    let rounding = f32(i32(flake.bits >> 24u)) * (1.0 / 256.0);
    splatPixel(view, vec2i(image.center), layerOf(ball, flake.position), light, rounding);
  }
}
