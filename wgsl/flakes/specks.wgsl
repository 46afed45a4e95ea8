// Draws the specks of sparse flakes as points. The list of them is the index buffer.
import package::flakes::bins::Speck;
import package::flakes::light::{ILLUMINATION_BITS, LAYER};
import package::flakes::point::{Point, pointAt};

var<storage> specks: array<Speck>;

@vertex
fn vertex(@builtin(vertex_index) slot: u32) -> Point {
  let speck = specks[slot];
  let isInLayer = (speck.layerAndIllumination >> ILLUMINATION_BITS) == LAYER;
  return pointAt(speck.center, select(0.0, speck.covered, isInLayer), speck.layerAndIllumination);
}

@fragment
fn fragment(point: Point) -> @location(0) vec4f {
  return point.color;
}
