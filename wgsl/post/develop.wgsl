// Tone maps the scene onto the picture.
import package::lib::screen::screenCorner;
import package::post::tone::{dithered, toneMapped};

var sceneColor: texture_2d<f32>;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return screenCorner(index).pixel;
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let radiance = textureLoad(sceneColor, vec2i(pixel.xy), 0).rgb;
  return vec4f(dithered(toneMapped(radiance), pixel.xy), 1.0);
}
