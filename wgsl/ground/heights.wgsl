// Reads the clipmap's heights.
import package::ground::clipmap::{cornerIndices, placeBits};
import package::lib::math::bilinear;

var<storage> heights: array<f32>;

fn heightInLevel(place: vec2i, level: i32) -> f32 {
  let texel = place >> placeBits(level);
  let within = vec2f(place - (texel << placeBits(level))) / f32(1 << placeBits(level).x);
  let at = cornerIndices(texel, level);
  return bilinear(vec4f(heights[at.x], heights[at.y], heights[at.z], heights[at.w]), within);
}
