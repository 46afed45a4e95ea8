// Draws the sky in the pixels that the opaque pass has left empty.
import package::lib::opaque::{Opaque, opaque, SKY_DEPTH};
import package::lib::view::rayThrough;
import package::sky::dome::skyColor;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> Opaque {
  return opaque(skyColor(rayThrough(pixel.xy), 1.0), SKY_DEPTH);
}
