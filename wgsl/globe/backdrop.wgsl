// Draws the room in the pixels that the opaque pass has left empty.
import package::globe::room::roomColor;
import package::lib::opaque::{Opaque, opaque, SKY_DEPTH};
import package::lib::view::rayThrough;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> Opaque {
  return opaque(roomColor(rayThrough(pixel.xy), 1.0), SKY_DEPTH);
}
