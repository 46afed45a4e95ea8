// Bakes the height of the snow, traces included, into blocks of the clipmap. A workgroup does one block.
import package::ground::clipmap::{Block, clipmap, clipmapIndex, placeBits, spacingOf, texelOfBlock};
import package::ground::depth::snowDepthAt;
import package::ground::relief::bareHeight;
import package::tracks::traces::filteredRise;

var<storage> blocks: array<Block>;
var<storage, read_write> heights: array<f32>;

@compute @workgroup_size(64)
fn bakeHeights(@builtin(global_invocation_id) id: vec3u) {
  let block = blocks[id.y];
  let texel = texelOfBlock(block, id.x);
  let place = texel << placeBits(block.level);
  let depth = snowDepthAt(place);
  let snow = depth + clamp(filteredRise(texel, block.level), -depth, depth) - clipmap.lift;
  heights[clipmapIndex(texel, block.level)] = bareHeight(place, spacingOf(block.level)) + snow;
}
