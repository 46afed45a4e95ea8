// Copies a host's multisampled depth buffer as distances, by the first sample of each pixel.
import package::layer::distance::metresFromDepth;
import package::lib::screen::screenCorner;

var hostTexture: texture_depth_multisampled_2d;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return screenCorner(index).pixel;
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) f32 {
  return metresFromDepth(vec4f(textureLoad(hostTexture, vec2i(pixel.xy), 0)).x);
}
