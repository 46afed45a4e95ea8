// Tone mapping, from the scene's light to the display's. Both are linear: the target does the sRGB encoding.
import package::lib::view::view;

/// A filmic curve (Narkowicz 2015).
fn toneMapped(radiance: vec3f) -> vec3f {
  let x = radiance * (0.8 * view.exposure);
  return saturate(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14));
}

/// The inverse of `toneMapped`. The curve flattens toward white, so colours are limited to 0.95 first.
fn radianceShownAs(color: vec3f) -> vec3f {
  let y = min(color, vec3f(0.95));
  let a = 2.51 - 2.43 * y;
  let b = 0.59 * y - 0.03;
  return (b + sqrt(b * b + 0.56 * a * y)) / (2.0 * a * 0.8 * view.exposure);
}

/// The sRGB curve of IEC 61966-2-1.
fn encodedFromLinear(light: vec3f) -> vec3f {
  let curve = 1.055 * pow(max(light, vec3f(1e-6)), vec3f(1.0 / 2.4)) - 0.055;
  return select(curve, 12.92 * light, light < vec3f(0.0031308));
}

/// Interleaved gradient noise, from 0 to 1 (Jimenez 2014).
fn interleavedNoise(pixel: vec2f) -> f32 {
  return fract(52.9829189 * fract(dot(pixel, vec2f(0.06711056, 0.00583715))));
}

/// Adds about one 8-bit step of noise, against banding.
fn dithered(color: vec3f, pixel: vec2f) -> vec3f {
  return color + sqrt(color) * ((interleavedNoise(pixel) - 0.5) * 2.0 / 255.0);
}
