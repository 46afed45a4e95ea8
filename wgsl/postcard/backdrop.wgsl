// Draws the picture, cropped evenly to the window's shape.
import package::lib::screen::ScreenPoint;
import package::lib::tone::dithered;
import package::postcard::card::card;

var backdrop: texture_2d<f32>;
var linear: sampler;

@fragment
fn fragment(point: ScreenPoint) -> @location(0) vec4f {
  let color = textureSample(backdrop, linear, 0.5 + (point.uv - 0.5) * card.backdropScale);
  return vec4f(dithered(color.rgb * color.a, point.pixel.xy), 1.0);
}
