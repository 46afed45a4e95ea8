// Draws the specks of sparse flakes as points. The list of them is the index buffer.
import package::flakes::bins::Speck;
import package::flakes::light::{DRAWN_SIDE, ILLUMINATION_BITS};
import package::flakes::point::{Point, pointAt};

var<storage> specks: array<Speck>;

@vertex
fn vertex(@builtin(vertex_index) slot: u32) -> Point {
  let speck = specks[slot];
  let isOnDrawnSide = (speck.sideAndIllumination >> ILLUMINATION_BITS) == DRAWN_SIDE;
  return pointAt(speck.center, select(0.0, speck.covered, isOnDrawnSide), speck.sideAndIllumination);
}

@fragment
fn fragment(point: Point) -> @location(0) vec4f {
  return point.color;
}
