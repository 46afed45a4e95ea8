// The glow of lights in the air: what snow too fine to draw scatters toward the eye.
import package::lib::tone::interleavedNoise;
import package::lib::view::{rayThrough, view};
import package::world::daylight::daylight;
import package::world::lights::coneOf;
import package::world::world::{Light, lightAt, world};

var sceneDepth: texture_2d<f32>;

const CONE_STEPS = 10;
/// In 1/m: what clear air scatters, and the share of the snow's extinction that adds to it.
const SCATTERING = vec2f(0.002, 0.6);
/// The share of a step by which pixels differ, which trades bands for grain.
const JITTER = 0.6;
/// In metres: the glow is of no light that is sharper than this, and ends this far behind its light.
const LEAST_RADIUS = 0.3;
const REACH = 30.0;

/// The inverse square has an exact integral in the angle seen from the light, so a cone is sampled evenly in that
/// (Kulla & Fajardo 2012).
fn glowOf(light: Light, ray: vec3f, range: f32, jitter: f32) -> vec3f {
  let nearest = dot(light.position, ray);
  let beside = light.position - ray * nearest;
  let gap = sqrt(dot(beside, beside) + max(light.radiusSquared, LEAST_RADIUS * LEAST_RADIUS));
  let ends = atan((vec2f(0.0, clamp(nearest + REACH, 0.0, range)) - nearest) / gap);
  let steps = select(CONE_STEPS, 0, all(light.axis == vec3f()));
  var sum = f32(CONE_STEPS - steps);
  for (var i = 0; i < steps; i++) {
    let along = gap * tan(mix(ends.x, ends.y, (f32(i) + jitter) / f32(CONE_STEPS)));
    sum += coneOf(light, normalize(ray * along - beside + 1e-6));
  }
  return light.color * (sum / f32(CONE_STEPS) * (ends.y - ends.x) / gap);
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let ray = rayThrough(pixel.xy);
  let range = textureLoad(sceneDepth, vec2i(pixel.xy), 0).r / dot(ray, view.forward);
  let jitter = 0.5 + JITTER * (interleavedNoise(pixel.xy) - 0.5);
  var sum = vec3f();
  for (var i = 0u; i < world.lightCount; i++) {
    let light = lightAt(i);
    if light.fill < 1.0 {
      sum += glowOf(light, ray, range, jitter);
    }
  }
  return vec4f(sum * (SCATTERING.x + SCATTERING.y * daylight.snowHaze) * daylight.night * view.exposure, 0.0);
}
