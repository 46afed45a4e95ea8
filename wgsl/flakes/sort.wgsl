// Takes the flakes that binning queued: splats the small ones as discs, and lists the rest for the rasteriser.
import package::flakes::bins::{INDICES_PER_QUAD, NearDraw, NearFlake, packNear};
import package::flakes::light::visibleAt;
import package::flakes::queues::{QUEUE_CAPACITY, queueLengthIndex, queueLengths, queues};
import package::flakes::scenic::SCENIC;
import package::flakes::sighting::{discOf, imageOf, layerOf, Sighting};
import package::flakes::splat::{Ink, splatDisc};
import package::flakes::state::chunk;
import package::flakes::stored::storedSighting;
import package::glass::optics::ball;
import package::lamp::lamp::lampOn;
import package::lib::view::view;
import package::vehicle::car::car;

/// One equal part for each layer.
var<storage, read_write> nearFlakes: array<NearFlake>;
var<storage, read_write> nearDraws: array<NearDraw>;

const WORKGROUP_SIZE = 64u;
/// A flake that reaches farther than this, in pixels, becomes a billboard. Shapes and streaks need one early;
/// a plain disc is the same either way, and cheaper as a splat until it is some pixels wide.
override HAND_OVER_REACH: f32 = select(12.0, 1.5, SCENIC);
/// A flake that found the list full is still drawn, but sharp, and at most this many pixels larger than that.
const OVERFLOW_REACH = 1.5;

/// False if the list is full.
fn listNear(flake: Sighting, layer: u32) -> bool {
  let capacity = arrayLength(&nearFlakes) / arrayLength(&nearDraws);
  let place = atomicAdd(&nearDraws[layer].indexCount, INDICES_PER_QUAD) / INDICES_PER_QUAD;
  if place >= capacity {
    atomicSub(&nearDraws[layer].indexCount, INDICES_PER_QUAD);
    return false;
  }
  nearFlakes[layer * capacity + place] = packNear(flake);
  return true;
}

/// A row of workgroups does one class of size.
@compute @workgroup_size(WORKGROUP_SIZE)
fn sort(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let camera = view;
  let queued = min(atomicLoad(&queueLengths[queueLengthIndex(chunk.ordinal, id.y)]), QUEUE_CAPACITY);
  for (var place = id.x; place < queued; place += workgroups.x * WORKGROUP_SIZE) {
    let flake = storedSighting(queues[id.y * QUEUE_CAPACITY + place]);
    let image = imageOf(camera, flake);
    let layer = layerOf(ball, flake.position);
    if image.reach <= HAND_OVER_REACH || !listNear(flake, layer) {
      let radius = min(image.radius, HAND_OVER_REACH + OVERFLOW_REACH);
      let opacity = flake.opacity * visibleAt(camera, image.center, image.depth);
      splatDisc(camera, image.center, discOf(radius, 0.0, opacity), Ink(layer, lampOn(car, flake.position), 0.5));
    }
  }
}
