// Writes the flakes that drifts/land.wgsl marked into the next slots of the ring buffer of resting flakes.
// drifts/bed.wgsl then finds their heights.
import package::flakes::landed::{inThisChunk, Touchdown, touchdownOf, touchdowns, WORKGROUP_SIZE};
import package::flakes::projection::{drawnRadius, look, SHAPE_FILL};
import package::flakes::resting::{landing, RestingFlake, Ring};
import package::flakes::state::{chunk, traitsOf};
import package::flakes::volume::{presence, shellOf, volume};
import package::world::floor::{floorAt, floorWindow};

var<storage, read_write> resting: Ring;

fn restingFlakeOf(touchdown: Touchdown) -> RestingFlake {
  let traits = traitsOf(chunk, touchdown.index);
  let position = vec3f(touchdown.point.x, floorAt(floorWindow, touchdown.point), touchdown.point.y);
  let shell = shellOf(volume, touchdown.index);
  let radius = drawnRadius(look, traits.diameter) * shell.sizeScale;
  let opacity = SHAPE_FILL * presence(position, shell);
  return RestingFlake(touchdown.place, 0.0, radius, opacity, traits.bits, landing.now);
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
      resting.flakes[(resting.start + place) % landing.slots] = restingFlakeOf(touchdownOf(index));
    }
  }
}
