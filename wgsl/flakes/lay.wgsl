// Lays the flakes that land.wgsl marked on the snow, in the next slots of the ring.
import package::flakes::landed::{inThisChunk, Touchdown, touchdownOf, touchdowns, WORKGROUP_SIZE};
import package::flakes::resting::{landing, RestingFlake, Ring};
import package::flakes::sighting::{drawnRadius, look, SHAPE_FILL};
import package::flakes::state::{population, traitsOf};
import package::flakes::volume::{presence, shellOf, volume};
import package::ground::depth::snowDepthAt;
import package::ground::floor::floorWindow;
import package::ground::place::TEXEL_BITS;
import package::ground::relief::bareHeight;
import package::ground::traces::traceOffset;

var<storage, read_write> resting: Ring;

fn laid(touchdown: Touchdown) -> RestingFlake {
  let place = touchdown.place;
  let traits = traitsOf(population, touchdown.index);
  let depth = snowDepthAt(place);
  let height = bareHeight(place, 0.0) + depth + traceOffset(place >> vec2u(TEXEL_BITS), depth);
  let position = vec3f(touchdown.point.x, height - floorWindow.originHeight, touchdown.point.y);
  let shell = shellOf(volume, touchdown.index);
  let radius = drawnRadius(look, traits.diameter) * shell.boldness;
  return RestingFlake(place, height, radius, SHAPE_FILL * presence(position, shell), traits.bits, landing.now);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn lay(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let count = min(touchdowns.length, landing.slots);
  if id.x == 0u {
    resting.end = (resting.start + count) % landing.slots;
  }
  for (var place = id.x; place < count; place += workgroups.x * WORKGROUP_SIZE) {
    let index = touchdowns.items[place];
    if inThisChunk(index) {
      resting.flakes[(resting.start + place) % landing.slots] = laid(touchdownOf(index));
    }
  }
}
