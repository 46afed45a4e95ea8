// Linearises the first sample of each pixel of the reversed-Z depth buffer, into metres along the view's axis.
import package::lib::opaque::{NEAR_PLANE, SKY_DEPTH};

var z: texture_depth_multisampled_2d;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) f32 {
  return NEAR_PLANE / max(textureLoad(z, vec2i(pixel.xy), 0), NEAR_PLANE / SKY_DEPTH);
}
