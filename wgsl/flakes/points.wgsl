// Draws every flake as one pixel, whose alpha is the area that the flake covers, up to 1.
import package::flakes::hiding::visibleAt;
import package::flakes::point::{Point, pointAt};
import package::flakes::projection::{coveredAreaOf, NEAREST_DEPTH, projected};
import package::flakes::stored::flakeOnDrawnSide;
import package::lib::view::view;

@vertex
fn vertex(@builtin(vertex_index) slot: u32) -> Point {
  let flake = flakeOnDrawnSide(slot);
  let projection = projected(view, flake);
  let light = min(coveredAreaOf(projection.radius, flake.opacity), 1.0);
  let alpha = light * visibleAt(view, projection.center, projection.depth);
  return pointAt(projection.center, select(alpha, 0.0, projection.depth < NEAREST_DEPTH), flake.illumination);
}

@fragment
fn fragment(point: Point) -> @location(0) vec4f {
  return point.color;
}
