// Makes a mip level from the one above it.
import package::lib::screen::ScreenPoint;

var larger: texture_2d<f32>;
var linear: sampler;

@fragment
fn fragment(point: ScreenPoint) -> @location(0) vec4f {
  return textureSampleLevel(larger, linear, point.uv, 0.0);
}
