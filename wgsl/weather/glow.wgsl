// The glow of lights in the air: what snow too fine to draw scatters toward the eye.
import package::lib::tone::interleavedNoise;
import package::lib::view::{rayThrough, view};
import package::world::daylight::daylight;
import package::world::lights::coneOf;
import package::world::world::{Light, lightAt, world};

var sceneDepth: texture_2d<f32>;

const CONE_STEPS = 10;
/// The scattering coefficient of clear air, in 1/m.
const CLEAR_SCATTERING = 0.002;
/// The share of the snow's extinction that adds to it.
const SNOW_SCATTERING = 0.6;
/// The share of a step by which pixels differ, which trades banding for noise.
const JITTER = 0.6;
/// A smaller light glows as if it had this radius, in metres.
const LEAST_RADIUS = 0.3;
/// The glow ends this many metres behind its light.
const REACH = 30.0;

/// The inverse square has an exact integral in the angle seen from the light, so a cone is sampled evenly in that
/// angle (equiangular sampling, Kulla & Fajardo 2012).
fn glowOf(light: Light, ray: vec3f, range: f32, jitter: f32) -> vec3f {
  let nearest = dot(light.position, ray);
  let beside = light.position - ray * nearest;
  let gap = sqrt(dot(beside, beside) + max(light.radiusSquared, LEAST_RADIUS * LEAST_RADIUS));
  let angles = atan((vec2f(0.0, clamp(nearest + REACH, 0.0, range)) - nearest) / gap);
  // A light without a cone takes no samples: each would be 1.
  let steps = select(CONE_STEPS, 0, all(light.axis == vec3f()));
  var sum = f32(CONE_STEPS - steps);
  for (var i = 0; i < steps; i++) {
    let along = gap * tan(mix(angles.x, angles.y, (f32(i) + jitter) / f32(CONE_STEPS)));
    sum += coneOf(light, normalize(ray * along - beside + 1e-6));
  }
  return light.color * (sum / f32(CONE_STEPS) * (angles.y - angles.x) / gap);
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let ray = rayThrough(pixel.xy);
  let range = textureLoad(sceneDepth, vec2i(pixel.xy), 0).r / dot(ray, view.forward);
  let jitter = 0.5 + JITTER * (interleavedNoise(pixel.xy) - 0.5);
  var sum = vec3f();
  for (var i = 0u; i < world.lightCount; i++) {
    let light = lightAt(i);
    // A light that is all fill has no source to glow around.
    if light.fill < 1.0 {
      sum += glowOf(light, ray, range, jitter);
    }
  }
  return vec4f(sum * (CLEAR_SCATTERING + SNOW_SCATTERING * daylight.snowHaze) * daylight.night * view.exposure, 0.0);
}
