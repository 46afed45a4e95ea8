// Takes the flakes that binning listed: splats the small ones as discs, and hands the rest to the rasteriser.
import package::flakes::bins::{Near, packNear, SPARSE};
import package::flakes::classes::{FIRST_DISC_CLASS, HAND_OVER_REACH};
import package::flakes::hiding::visibleAt;
import package::flakes::light::inWorld;
import package::flakes::projection::{BEHIND, discOf, FRONT, layerOf, projected, ViewedFlake};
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

/// A billboard that finds no room is still drawn, but sharp, and at most this large: its radius in pixels.
const OVERFLOW_RADIUS = max(HAND_OVER_REACH, 3.0);

/// Tells the next chunk, and the draws, how many billboards there are so far.
fn countNear(asked: vec2u, room: u32) {
  near.earlier[chunk.ordinal + 1u] = asked;
  near.draws[FRONT] = batchDrawOf(min(asked[FRONT], room));
  near.draws[BEHIND] = batchDrawOf(min(asked[BEHIND], room));
}

fn splatFlake(view: View, flake: ViewedFlake) {
  // Sparse flakes all have room to be billboards.
  if SPARSE {
    return;
  }
  let projection = projected(view, flake);
  let opacity = flake.opacity * visibleAt(view, projection.center, projection.depth);
  let style = SplatStyle(layerOf(worldLens(), flake.position), flake.illumination, 0.5);
  splatDisc(view, projection.center, discOf(min(projection.radius, OVERFLOW_RADIUS), 0.0, opacity), style);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn sort(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let camera = view;
  let room = arrayLength(&near.flakes) >> u32(HAS_LENS);
  let ends = vec2u(listed.starts[BEHIND], listed.starts[FIRST_DISC_CLASS]);
  let earlier = near.earlier[chunk.ordinal];
  if id.x == 0u {
    countNear(earlier + vec2u(ends.x, ends.y - ends.x), room);
    near.speckDraw = array(listed.length - ends.y, 1u, ends.y, 0u, 0u);
  }
  let count = select(listed.length, ends.y, SPARSE);
  for (var place = id.x; place < count; place += workgroups.x * WORKGROUP_SIZE) {
    let flake = inWorld(storedFlake(listed.items[place]));
    let behind = place >= ends.x;
    let rank = place + select(earlier.x, earlier.y - ends.x, behind);
    if place < ends.y && rank < room {
      near.flakes[rank + select(0u, room, behind)] = packNear(flake);
    } else {
      splatFlake(camera, flake);
    }
  }
}
