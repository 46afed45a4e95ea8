// Fills the map that flakes land on. A workgroup does one block of it.
import package::ground::depth::snowDepthAt;
import package::ground::relief::bareHeight;
import package::world::floor::{FLOOR_SIDE, floorWindow};

struct FloorBlock {
  firstSample: vec2i,
}

var<storage> floorBlocks: array<FloorBlock>;
var<storage, read_write> floorHeights: array<f32>;

/// Samples along a block.
const BLOCK_SIDE = 8u;

@compute @workgroup_size(64)
fn bakeFloor(@builtin(global_invocation_id) id: vec3u) {
  let sample = floorBlocks[id.y].firstSample + vec2i(vec2u(id.x % BLOCK_SIDE, id.x / BLOCK_SIDE));
  let place = floorWindow.corner + sample * floorWindow.spacing;
  floorHeights[sample.y * FLOOR_SIDE + sample.x] = bareHeight(place, 0.0) + snowDepthAt(place);
}
