// Takes the flakes that binning listed: splats the small ones as discs, and hands the rest to the rasteriser.
import package::flakes::bins::{Near, packNear, SPARSE};
import package::flakes::classes::{FIRST_DISC_CLASS, HAND_OVER_REACH};
import package::flakes::hiding::visibleAt;
import package::flakes::light::litAndSheltered;
import package::flakes::projection::{BEHIND, discOf, FRONT, lensSideOf, projected, ViewedFlake};
import package::flakes::runs::WORKGROUP_SIZE;
import package::flakes::splat::{splatDisc, SplatStyle};
import package::flakes::state::chunk;
import package::flakes::stored::storedFlake;
import package::lib::batches::batchDrawOf;
import package::lib::lists::list::List;
import package::lib::view::{View, view};
import package::world::lens::worldLens;
import package::world::world::HAS_LENS;

var<storage> listed: List;
var<storage, read_write> near: Near;

/// When the list of billboards is full, a flake is splatted as a sharp disc of at most this radius, in pixels.
const OVERFLOW_RADIUS = max(HAND_OVER_REACH, 3.0);

/// Passes the running count of billboards on to the next chunk and to the indirect draws.
fn countNear(requested: vec2u, capacity: u32) {
  near.earlier[chunk.ordinal + 1u] = requested;
  near.draws[FRONT] = batchDrawOf(min(requested[FRONT], capacity));
  near.draws[BEHIND] = batchDrawOf(min(requested[BEHIND], capacity));
}

fn splatFlake(view: View, flake: ViewedFlake) {
  // The list of billboards has room for all sparse flakes.
  if SPARSE {
    return;
  }
  let projection = projected(view, flake);
  let opacity = flake.opacity * visibleAt(view, projection.center, projection.depth);
  let style = SplatStyle(lensSideOf(worldLens(), flake.position), flake.illumination, 0.5);
  splatDisc(view, projection.center, discOf(min(projection.radius, OVERFLOW_RADIUS), 0.0, opacity), style);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn sort(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let camera = view;
  let capacity = arrayLength(&near.flakes) >> u32(HAS_LENS);
  // The list holds billboards in front of the lens, then billboards behind it, then discs or sparse specks.
  let frontEnd = listed.starts[BEHIND];
  let billboardEnd = listed.starts[FIRST_DISC_CLASS];
  let earlier = near.earlier[chunk.ordinal];
  if id.x == 0u {
    countNear(earlier + vec2u(frontEnd, billboardEnd - frontEnd), capacity);
    near.speckDraw = array(listed.length - billboardEnd, 1u, billboardEnd, 0u, 0u);
  }
  let count = select(listed.length, billboardEnd, SPARSE);
  for (var place = id.x; place < count; place += workgroups.x * WORKGROUP_SIZE) {
    let flake = litAndSheltered(storedFlake(listed.items[place]));
    let behind = place >= frontEnd;
    let rank = place + select(earlier[FRONT], earlier[BEHIND] - frontEnd, behind);
    if place < billboardEnd && rank < capacity {
      near.flakes[rank + select(0u, capacity, behind)] = packNear(flake);
    } else {
      splatFlake(camera, flake);
    }
  }
}
