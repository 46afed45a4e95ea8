// An equirectangular sky that the user has loaded, with -z in its middle and +x to the right of that.
import package::lib::math::{PI, TAU};
import package::lib::view::view;

override HAS_PANORAMA: bool = false;

var panorama: texture_2d<f32>;
/// Repeats horizontally, and clamps at the poles.
var around: sampler;

/// `spread` is how many times wider a pixel's rays fan out than they do from the eye.
fn panoramaAt(ray: vec3f, spread: f32) -> vec3f {
  let uv = vec2f(0.5 + atan2(ray.x, 1e-9 - ray.z) / TAU, acos(clamp(ray.y, -1.0, 1.0)) / PI);
  let texelsPerPixel = f32(textureDimensions(panorama).x) / (TAU * view.focalLength);
  return textureSampleLevel(panorama, around, uv, log2(spread * texelsPerPixel)).rgb;
}
