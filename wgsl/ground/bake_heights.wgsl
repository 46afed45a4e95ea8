// Bakes the height of the snow, traces included, into blocks of the clipmap. A workgroup does one block.
import package::ground::clipmap::{Block, clipmapIndex, placeBits, spacingOf, texelOfBlock};
import package::ground::relief::{bareHeight, relief};
import package::ground::traces::filteredOffset;

var<storage> blocks: array<Block>;
var<storage, read_write> heights: array<f32>;

@compute @workgroup_size(64)
fn bakeHeights(@builtin(global_invocation_id) id: vec3u) {
  let block = blocks[id.y];
  let texel = texelOfBlock(block, id.x);
  let offset = filteredOffset(texel, block.level, relief.snowDepth);
  let bare = bareHeight(texel << placeBits(block.level), spacingOf(block.level));
  heights[clipmapIndex(texel, block.level)] = bare + relief.snowDepth + offset;
}
