// Tone maps the scene onto the picture.
import package::lib::tone::{dithered, toneMapped};
import package::post::edges::smoothedSceneAt;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  return vec4f(dithered(toneMapped(smoothedSceneAt(pixel.xy)), pixel.xy), 1.0);
}
