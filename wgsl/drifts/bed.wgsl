// Sets the flakes that have just been laid at the exact height of the snow, traces included.
import package::flakes::resting::{landing, Ring};
import package::ground::depth::snowDepthAt;
import package::ground::relief::bareHeight;
import package::tracks::traces::traceOffset;
import package::lib::lists::list::List;
import package::lib::place::TEXEL_BITS;

var<storage> touchdowns: List;
var<storage, read_write> resting: Ring;

const WORKGROUP_SIZE = 64u;

@compute @workgroup_size(WORKGROUP_SIZE)
fn bed(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  for (var rank = id.x; rank < min(touchdowns.length, landing.slots); rank += workgroups.x * WORKGROUP_SIZE) {
    let slot = (resting.start + rank) % landing.slots;
    let place = resting.flakes[slot].place;
    let depth = snowDepthAt(place);
    resting.flakes[slot].height = bareHeight(place, 0.0) + depth + traceOffset(place >> vec2u(TEXEL_BITS), depth);
  }
}
