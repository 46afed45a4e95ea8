// Linearises the first sample of each pixel of the reversed-Z depth buffer, into metres along the view's axis.
import package::lib::opaque::SKY_DEPTH;

var z: texture_depth_multisampled_2d;

/// In metres, as in src/core/camera/view.ts.
const NEAR_PLANE = 0.05;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) f32 {
  return NEAR_PLANE / max(textureLoad(z, vec2i(pixel.xy), 0), NEAR_PLANE / SKY_DEPTH);
}
