// Fills with sky whatever the opaque pass has left empty.
import package::lib::opaque::{Opaque, opaque, SKY_DEPTH};
import package::lib::screen::screenCorner;
import package::lib::view::rayThrough;
import package::sky::dome::skyColor;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return screenCorner(index).pixel;
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> Opaque {
  return opaque(skyColor(rayThrough(pixel.xy), 1.0), SKY_DEPTH);
}
