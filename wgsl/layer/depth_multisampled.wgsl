// Copies a host's multisampled depth buffer as distances, by the first sample of each pixel.
import package::layer::distance::metresFromDepth;

var hostTexture: texture_depth_multisampled_2d;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) f32 {
  return metresFromDepth(vec4f(textureLoad(hostTexture, vec2i(pixel.xy), 0)).x);
}
