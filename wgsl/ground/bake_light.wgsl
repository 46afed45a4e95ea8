// Bakes normals and sun shadows into blocks of one level. Each texel looks only a few texels toward the
// sun and takes the rest of the way from the next coarser level, so a rim and a mountain cost the same.
import package::ground::baked::{Baked, packBaked};
import package::ground::clipmap::{Block, clipmap, clipmapIndex, cornerIndices, spacingOf, texelOfBlock};
import package::ground::shadow::penumbraOf;
import package::tracks::traces::filteredRise;
import package::lib::math::{bilinear, LARGEST_HALF};

var<storage> blocks: array<Block>;
var<storage> heights: array<f32>;
/// Two half floats, in metres: the height of the shadow's top above the surface, and the distance to its caster.
var<storage, read_write> shadows: array<u32>;
var surfaces: texture_storage_2d_array<rgba8snorm, write>;

/// Texels marched toward the sun. It must be less than a block, the margin by which the window of heights is wider.
const STEPS = 6;

fn heightAt(texel: vec2i, level: i32) -> f32 {
  return heights[clipmapIndex(texel, level)];
}

fn heightsOf(indices: vec4i) -> vec4f {
  return vec4f(heights[indices.x], heights[indices.y], heights[indices.z], heights[indices.w]);
}

/// From the next coarser level: the absolute height of the shadow's top, and the distance to its caster.
/// `texel` and `offset` are in texels of `level`.
fn coarserShadow(texel: vec2i, offset: vec2f, level: i32) -> vec2f {
  let at = (vec2f(texel & vec2i(1)) + offset) / 2.0;
  let indices = cornerIndices((texel >> vec2u(1u)) + vec2i(floor(at)), level + 1);
  let corners = transpose(mat4x2f(
    unpack2x16float(shadows[indices.x]),
    unpack2x16float(shadows[indices.y]),
    unpack2x16float(shadows[indices.z]),
    unpack2x16float(shadows[indices.w]),
  ));
  return vec2f(bilinear(heightsOf(indices) + corners[0], fract(at)), bilinear(corners[1], fract(at)));
}

fn higherShadow(a: vec2f, b: vec2f) -> vec2f {
  return select(a, b, b.x > a.x);
}

/// In metres: the height of the shadow's top above a texel, and the distance to its caster.
fn shadowAt(texel: vec2i, level: i32) -> vec2f {
  let cosElevation = max(length(clipmap.toSun.xz), 1e-3);
  let sunward = clipmap.toSun.xz / cosElevation;
  // One texel toward the sun: the shadow's top sinks by the sun's slope, and the distance grows.
  let perStep = spacingOf(level) * vec2f(-clipmap.toSun.y / cosElevation, 1.0);
  let height = heightAt(texel, level);
  var shadow = vec2f(height, 0.0);
  for (var i = 1; i <= STEPS; i++) {
    let at = sunward * f32(i);
    let there = bilinear(heightsOf(cornerIndices(texel + vec2i(floor(at)), level)), fract(at));
    shadow = higherShadow(shadow, vec2f(there, 0.0) + perStep * f32(i));
  }
  if level + 1 < clipmap.levels {
    shadow = higherShadow(shadow, coarserShadow(texel, sunward * f32(STEPS), level) + perStep * f32(STEPS));
  }
  return min(shadow - vec2f(height, 0.0), vec2f(LARGEST_HALF));
}

fn normalAt(texel: vec2i, level: i32) -> vec3f {
  return normalize(vec3f(
    heightAt(texel - vec2i(1, 0), level) - heightAt(texel + vec2i(1, 0), level),
    2.0 * spacingOf(level),
    heightAt(texel - vec2i(0, 1), level) - heightAt(texel + vec2i(0, 1), level),
  ));
}

@compute @workgroup_size(64)
fn bakeLight(@builtin(global_invocation_id) id: vec3u) {
  let block = blocks[id.y];
  let level = block.level;
  let texel = texelOfBlock(block, id.x);
  let shadow = shadowAt(texel, level);
  let sun = 1.0 - smoothstep(0.0, penumbraOf(shadow.y, spacingOf(level)), shadow.x);
  let baked = Baked(normalAt(texel, level), sun, filteredRise(texel, level));
  shadows[clipmapIndex(texel, level)] = pack2x16float(shadow);
  textureStore(surfaces, texel & vec2i(clipmap.side - 1), level, packBaked(baked));
}
