// A flake as one pixel.
import package::flakes::light::flakeColorIn;
import package::lib::view::clipFromPixel;

struct Point {
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) color: vec4f,
}

const OFF_SCREEN = vec4f(2.0, 2.0, 0.0, 1.0);

fn pointAt(center: vec2f, alpha: f32, illumination: u32) -> Point {
  let pixel = select(OFF_SCREEN, clipFromPixel(center), alpha > 0.0);
  return Point(pixel, vec4f(flakeColorIn(illumination), 1.0) * alpha);
}
