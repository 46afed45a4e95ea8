// Makes a mip level from the one above it.
import package::lib::screen::{screenCorner, ScreenPoint};

var larger: texture_2d<f32>;
var linear: sampler;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> ScreenPoint {
  return screenCorner(index);
}

@fragment
fn fragment(point: ScreenPoint) -> @location(0) vec4f {
  return textureSampleLevel(larger, linear, point.uv, 0.0);
}
