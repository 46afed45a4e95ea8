// The clipmap (Tanner et al. 1998): square windows around the eye, each with texels twice as far apart as
// the last. A window wraps, so moving it rewrites only the blocks that come into it.
import package::lib::place::{TEXEL_BITS, TEXEL_METRES};

struct Clipmap {
  /// The eye's place, and the metres that rounding it left over.
  eye: vec2i,
  eyeRemainder: vec2f,
  toSun: vec3f,
  /// The eye's height above the snow, in metres.
  altitude: f32,
  /// The least distance for choosing a level of detail, in metres: anything nearer counts as this far.
  nearest: f32,
  /// Texels along a window: 2 to the power `sideBits`.
  side: i32,
  sideBits: u32,
  levels: i32,
  /// Texels from the eye within which a window is sure to be complete.
  reach: f32,
  /// The depth of the snow on open ground. Baked heights leave it out, so that even snowfall does not spoil them.
  lift: f32,
}

/// Eight by eight texels to bake.
struct Block {
  firstTexel: vec2i,
  level: i32,
}

var<uniform> clipmap: Clipmap;

/// Texels along a block.
const BLOCK_SIDE = 8u;
/// The outer share of a level's range, over which it blends into the next.
const BLEND_BAND = 0.4;

fn texelOfBlock(block: Block, invocation: u32) -> vec2i {
  return block.firstTexel + vec2i(vec2u(invocation % BLOCK_SIDE, invocation / BLOCK_SIDE));
}

fn clipmapIndex(texel: vec2i, level: i32) -> i32 {
  let within = texel & vec2i(clipmap.side - 1);
  return (level * clipmap.side + within.y) * clipmap.side + within.x;
}

/// The indices of a texel and its three neighbours, in the order that `bilinear` takes.
fn cornerIndices(texel: vec2i, level: i32) -> vec4i {
  let columns = (texel.xx + vec2i(0, 1)) & vec2i(clipmap.side - 1);
  let rows = ((texel.yy + vec2i(0, 1)) & vec2i(clipmap.side - 1)) + level * clipmap.side;
  return rows.xxyy * clipmap.side + columns.xyxy;
}

/// Metres between a level's texels.
fn spacingOf(level: i32) -> f32 {
  return TEXEL_METRES * f32(1 << u32(level));
}

/// The shift from a place to a texel of a level.
fn placeBits(level: i32) -> vec2u {
  return vec2u(TEXEL_BITS + u32(level));
}

/// The distance that sets the level of detail, for an offset from the eye.
fn detailRange(offset: vec2f) -> f32 {
  return max(max(abs(offset.x), abs(offset.y)), clipmap.nearest);
}

/// The finest level that holds a range within `reach` texels; its fraction is the blend into the next.
fn levelAt(range: f32, reach: f32) -> f32 {
  let exact = max(log2(max(range, 1e-3) / (reach * TEXEL_METRES)) + 1.0, 0.0);
  let blend = saturate((fract(exact) - 1.0) / BLEND_BAND + 1.0);
  return min(floor(exact) + blend, f32(clipmap.levels - 1));
}
