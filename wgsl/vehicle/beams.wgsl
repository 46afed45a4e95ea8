// The glow of the headlights in the air: light scattered by snow too fine to draw.
import package::lib::math::square;
import package::lib::screen::screenCorner;
import package::lib::view::{rayThrough, view};
import package::post::tone::interleavedNoise;
import package::vehicle::car::{car, lampShare};

var sceneDepth: texture_2d<f32>;

const STEPS = 12;
/// Metres ahead of the lamps at which the glow is centred, and the radius that holds all of it.
const MIDDLE = 9.0;
const REACH = 12.0;
/// In 1/m.
const SCATTERING = 0.004;
/// The share of a step by which pixels differ, which trades bands for grain.
const JITTER = 0.4;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return screenCorner(index).pixel;
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let ray = rayThrough(pixel.xy);
  let center = car.lamps + vec3f(MIDDLE, 0.0, 0.0) * car.carFromWorld;
  let along = dot(center, ray);
  let halfChord = sqrt(max(square(REACH) - dot(center, center) + square(along), 0.0));
  let start = max(along - halfChord, 0.0);
  let end = min(along + halfChord, textureLoad(sceneDepth, vec2i(pixel.xy), 0).r / dot(ray, view.forward));
  let stride = max(end - start, 0.0) / f32(STEPS);
  let lamps = car;
  let jitter = 0.5 + JITTER * (interleavedNoise(pixel.xy) - 0.5);
  var sum = 0.0;
  for (var i = 0; i < STEPS; i++) {
    let position = ray * (start + (f32(i) + jitter) * stride);
    sum += lampShare(lamps, position) * saturate(3.0 - 3.0 * distance(position, center) / REACH);
  }
  return vec4f(car.lampColor * sum * stride * SCATTERING, 0.0);
}
