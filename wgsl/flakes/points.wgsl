// Draws every flake as one pixel, which holds as much of its light as a pixel can.
import package::flakes::light::{flakeColorAt, visibleAt};
import package::flakes::sighting::{lightOf, NEAREST_DEPTH};
import package::flakes::stored::storedSighting;
import package::lib::view::{clipFromPixel, depthOf, pixelOf, view};

struct Point {
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) color: vec4f,
}

const OFF_SCREEN = vec4f(2.0, 2.0, 0.0, 1.0);

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Point {
  let flake = storedSighting(index);
  let depth = depthOf(flake.position);
  if depth < NEAREST_DEPTH || flake.opacity == 0.0 {
    return Point(OFF_SCREEN, vec4f());
  }
  let pixel = pixelOf(flake.position, 1.0 / depth);
  let alpha = min(lightOf(flake.radius * view.focalLength / depth, flake.opacity), 1.0) * visibleAt(pixel, depth);
  return Point(clipFromPixel(pixel), vec4f(flakeColorAt(pixel), 1.0) * alpha);
}

@fragment
fn fragment(point: Point) -> @location(0) vec4f {
  return point.color;
}
