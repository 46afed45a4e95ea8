// From the scene's light to the display's. Both are linear: the target does the sRGB encoding.
import package::lib::view::view;

/// A filmic curve (Narkowicz 2015).
fn toneMapped(radiance: vec3f) -> vec3f {
  let x = radiance * (0.8 * view.exposure);
  return saturate(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14));
}

/// From 0 to 1, and unlike that of neighbouring pixels (Jimenez 2014).
fn interleavedNoise(pixel: vec2f) -> f32 {
  return fract(52.9829189 * fract(dot(pixel, vec2f(0.06711056, 0.00583715))));
}

/// Adds about one 8-bit step of noise, against banding.
fn dithered(color: vec3f, pixel: vec2f) -> vec3f {
  return color + sqrt(color) * ((interleavedNoise(pixel) - 0.5) * 2.0 / 255.0);
}
