// Fills the map of wakes that flakes fly through. A row of workgroups does one row of it.
import package::wind::obstacles::wakeAt;
import package::world::floor::{FLOOR_SIDE, floorWindow};
import package::world::wakes::packWake;

var<storage, read_write> wakes: array<u32>;

@compute @workgroup_size(64)
fn bakeWakes(@builtin(global_invocation_id) id: vec3u) {
  let sample = vec2i(id.xy);
  let wake = wakeAt(floorWindow.corner + sample * floorWindow.spacing);
  wakes[sample.y * FLOOR_SIDE + sample.x] = packWake(vec2f(wake.stream, wake.height));
}
