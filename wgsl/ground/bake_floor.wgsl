// Fills the map that flakes land on. A row of workgroups does one row of it.
import package::ground::depth::snowDepthAt;
import package::ground::floor::{FLOOR_SIDE, floorWindow};
import package::ground::relief::bareHeight;

var<storage, read_write> floorHeights: array<f32>;

@compute @workgroup_size(64)
fn bakeFloor(@builtin(global_invocation_id) id: vec3u) {
  let sample = vec2i(id.xy);
  let place = floorWindow.corner + sample * floorWindow.spacing;
  floorHeights[sample.y * FLOOR_SIDE + sample.x] = bareHeight(place, 0.0) + snowDepthAt(place);
}
