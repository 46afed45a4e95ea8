// Bakes the height of the snow, traces included, into blocks of the clipmap. A workgroup does one block.
import package::ground::clipmap::{Block, clipmapIndex, placeBits, spacingOf, texelOfBlock};
import package::ground::relief::{bareHeight, relief};
import package::ground::traces::traceOffset;

var<storage> blocks: array<Block>;
/// The surface's height, and how much of that is trace.
var<storage, read_write> heights: array<vec2f>;

/// Texels of coarser levels are too far apart to show a trace.
const LAST_TRACED_LEVEL = 4;

fn filteredOffset(texel: vec2i, level: i32) -> f32 {
  if level == 0 {
    return traceOffset(texel, relief.snowDepth);
  }
  var sum = 0.0;
  let center = texel << vec2u(u32(level));
  let half = 1 << u32(level - 1);
  for (var corner = 0; corner < 4 && level <= LAST_TRACED_LEVEL; corner++) {
    sum += traceOffset(center + vec2i(corner & 1, corner >> 1u) * half - half / 2, relief.snowDepth);
  }
  return sum / 4.0;
}

@compute @workgroup_size(64)
fn bakeHeights(@builtin(global_invocation_id) id: vec3u) {
  let block = blocks[id.y];
  let texel = texelOfBlock(block, id.x);
  let offset = filteredOffset(texel, block.level);
  let bare = bareHeight(texel << placeBits(block.level), spacingOf(block.level));
  heights[clipmapIndex(texel, block.level)] = vec2f(bare + relief.snowDepth + offset, offset);
}
