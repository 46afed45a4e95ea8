// From the scene's light to the display's. Both are linear: the target does the sRGB encoding.

/// A filmic curve (Narkowicz 2015).
fn toneMapped(radiance: vec3f) -> vec3f {
  let x = radiance * 0.8;
  return saturate(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14));
}

/// Adds about one 8-bit step of interleaved gradient noise (Jimenez 2014), against banding.
fn dithered(color: vec3f, pixel: vec2f) -> vec3f {
  let noise = fract(52.9829189 * fract(dot(pixel, vec2f(0.06711056, 0.00583715)))) - 0.5;
  return color + sqrt(color) * (noise * 2.0 / 255.0);
}
