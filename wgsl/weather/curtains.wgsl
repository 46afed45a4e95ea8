// Flakes too far off to be drawn, as curtains of thicker haze that lean and travel with the wind.
import package::lib::tiling::tiling;
import package::lib::tone::toneMapped;
import package::lib::view::{rayThrough, view};
import package::world::daylight::{airColor, daylight};

struct Curtains {
  /// Where the eye is in the texture, and how that changes for each metre up.
  eyeInTile: vec2f,
  perMetreUp: vec2f,
  tilesPerMetre: f32,
}

var<uniform> curtains: Curtains;
var sceneDepth: texture_2d<f32>;
var clouds: texture_2d<f32>;

/// The three distances along a ray at which the noise is sampled, in metres. Each sample stands for a stretch of the
/// ray that is centred on it, and as long as its distance.
const RANGES = vec3f(24.0, 55.0, 125.0);
/// The range of the noise over which a curtain thickens.
const THICKENING = vec2f(0.5, 0.72);
/// The thickest curtain's extinction, as a multiple of the snowfall's mean.
const THICKEST = 1.1;
/// A curtain's brightness, as a multiple of the haze's around it.
const BRIGHTNESS = 1.22;

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let ray = rayThrough(pixel.xy);
  let range = textureLoad(sceneDepth, vec2i(pixel.xy), 0).r / dot(ray, view.forward);
  let uvPerMetre = ray.xz * curtains.tilesPerMetre + ray.y * curtains.perMetreUp;
  var noise: vec3f;
  for (var i = 0; i < 3; i++) {
    noise[i] = textureSampleLevel(clouds, tiling, curtains.eyeInTile + uvPerMetre * RANGES[i], 1.0).g;
  }
  // The metres of each stretch that are in front of the scene, dimmed by the haze before them.
  let crossed = clamp(range - 0.5 * RANGES, vec3f(), RANGES) * exp(-RANGES * daylight.snowHaze);
  // A steep ray stays in one curtain, which would show as a blot overhead.
  let thickness = dot(smoothstep(THICKENING.xxx, THICKENING.yyy, noise), crossed) * dot(ray.xz, ray.xz);
  let alpha = 1.0 - exp(-THICKEST * daylight.snowHaze * thickness);
  return vec4f(toneMapped(BRIGHTNESS * airColor(ray)), 1.0) * alpha;
}
