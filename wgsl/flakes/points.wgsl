// Draws every flake as one pixel, which holds as much of its light as a pixel can.
import package::flakes::light::{flakeColorAt, visibleAt};
import package::flakes::sighting::{imageOf, lightOf, NEAREST_DEPTH};
import package::flakes::stored::layerSighting;
import package::lamp::lamp::lampOn;
import package::lib::view::{clipFromPixel, view};
import package::vehicle::car::car;

struct Point {
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) color: vec4f,
}

const OFF_SCREEN = vec4f(2.0, 2.0, 0.0, 1.0);

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Point {
  let flake = layerSighting(index);
  let image = imageOf(view, flake);
  if image.depth < NEAREST_DEPTH || flake.opacity == 0.0 {
    return Point(OFF_SCREEN, vec4f());
  }
  let alpha = min(lightOf(image.radius, flake.opacity), 1.0) * visibleAt(view, image.center, image.depth);
  let color = flakeColorAt(image.center, lampOn(car, flake.position));
  return Point(clipFromPixel(image.center), vec4f(color, 1.0) * alpha);
}

@fragment
fn fragment(point: Point) -> @location(0) vec4f {
  return point.color;
}
