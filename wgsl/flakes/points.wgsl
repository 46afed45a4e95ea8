// Draws every flake as one pixel, which holds as much of its light as a pixel can.
import package::flakes::light::{flakeColorAt, unpackIllumination, visibleAt};
import package::flakes::projection::{isSparse, lightOf, look, NEAREST_DEPTH, projected, SPECK_REACH};
import package::flakes::stored::flakeInLayer;
import package::lib::view::{clipFromPixel, view};

struct Point {
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) color: vec4f,
}

const OFF_SCREEN = vec4f(2.0, 2.0, 0.0, 1.0);

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Point {
  let flake = flakeInLayer(index);
  let projection = projected(view, flake);
  let listed = isSparse(look) && projection.reach >= SPECK_REACH;
  if projection.depth < NEAREST_DEPTH || flake.opacity == 0.0 || listed {
    return Point(OFF_SCREEN, vec4f());
  }
  let light = min(lightOf(projection.radius, flake.opacity), 1.0);
  let alpha = light * visibleAt(view, projection.center, projection.depth);
  let color = flakeColorAt(projection.center, unpackIllumination(flake.illumination));
  return Point(clipFromPixel(projection.center), vec4f(color, 1.0) * alpha);
}

@fragment
fn fragment(point: Point) -> @location(0) vec4f {
  return point.color;
}
