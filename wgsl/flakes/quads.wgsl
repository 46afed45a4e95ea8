// Draws every flake as a billboard: the reference picture.
import package::flakes::billboard::{Billboard, billboardColor, billboardCorner};
import package::flakes::fall::fall;
import package::flakes::stored::flakeOnDrawnSide;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Billboard {
  return billboardCorner(flakeOnDrawnSide(index >> 2u), index, fall.clock);
}

@fragment
fn fragment(in: Billboard) -> @location(0) vec4f {
  return billboardColor(in);
}
