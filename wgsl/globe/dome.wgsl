// Draws the inside of the globe's far wall, which shows what lies beyond it.
import package::glass::optics::{ball, GLASS_SPREAD, schlick, throughBall};
import package::globe::room::bareRoomColor;
import package::globe::surroundings::{seenAround, setting};
import package::lib::math::{ramp, square};
import package::lib::opaque::{Opaque, opaque, PLAIN};
import package::lib::view::{depthOf, view};
import package::meshes::mesh::BasicPoint;
import package::world::daylight::daylight;

/// True when the eye is in the water.
override SUBMERGED: bool = false;

/// Transmittance through the middle of the water.
const WATER_TINT = vec3f(0.72, 0.88, 1.0);
/// The share of the sky's light that the water scatters toward the eye on that path.
const WATER_GLOW = 0.11;
/// The share of the sun on the snow, as the wall reflects it.
const REFLECTED_SNOW_SUN = 0.3;
/// Brightness of the water reflected in the wall, as a share of the sky's light.
const REFLECTED_WATER = 0.22;
/// The heights in the globe, in metres, over which that reflection turns from water to snow.
const WATER_TO_SNOW = vec2f(-0.35, -0.9);
/// Seen from inside, the room fades between these cosines of the angle at which a ray leaves, where it would smear.
const SMEARING = vec2f(0.8, 0.35);

/// What the wall reflects, as no more than a blur of snow below and water above.
fn mirroredInside(position: vec3f, direction: vec3f) -> vec3f {
  let point = position - ball.center;
  // Where the reflected ray meets the sphere again, in the globe's own axes.
  let hit = (point - 2.0 * dot(point, direction) * direction) * setting.worldFromGlobe;
  let water = REFLECTED_WATER * daylight.ambient;
  let snow = daylight.ambient + REFLECTED_SNOW_SUN * daylight.sun;
  return mix(water, snow, ramp(WATER_TO_SNOW, hit.y));
}

/// What is seen through the whole ball. For dispersion, each channel is refracted by its own index.
fn beyondBall(direction: vec3f, normal: vec3f) -> vec3f {
  if PLAIN {
    return seenAround(throughBall(direction, normal, ball.indices.g));
  }
  var beyond: vec3f;
  for (var channel = 0; channel < 3; channel++) {
    beyond[channel] = seenAround(throughBall(direction, normal, ball.indices[channel]))[channel];
  }
  return beyond;
}

fn fromOutside(direction: vec3f) -> vec3f {
  let along = dot(ball.center, direction);
  let halfChord = sqrt(max(square(ball.radius) - dot(ball.center, ball.center) + square(along), 0.0));
  let normal = normalize(direction * (along - halfChord) - ball.center);
  let cosIncidence = -dot(direction, normal);
  let cosRefraction = sqrt(1.0 - (1.0 - square(cosIncidence)) / square(ball.indices.g));
  let through = beyondBall(direction, normal) * WATER_TINT * (1.0 - schlick(cosIncidence, ball.reflectance));
  return through + daylight.ambient * WATER_GLOW * cosRefraction;
}

/// Past the critical angle, all the light is reflected. The desk and the bulbs would smear, and are left out.
fn fromInside(position: vec3f) -> vec3f {
  let direction = normalize(position);
  let inward = normalize(ball.center - position);
  let leaving = refract(direction, inward, ball.indices.g);
  let reflectance = max(ball.reflectance, ramp(SMEARING, -dot(leaving, inward)));
  let beyond = bareRoomColor(select(leaving, direction, reflectance == 1.0), GLASS_SPREAD);
  let mirrored = mirroredInside(position, reflect(direction, inward));
  return mix(beyond * WATER_TINT, mirrored, reflectance) + daylight.ambient * WATER_GLOW * 0.5;
}

@fragment
fn fragment(point: BasicPoint) -> Opaque {
  if SUBMERGED {
    return opaque(fromInside(point.position), depthOf(view, point.position));
  }
  return opaque(fromOutside(normalize(point.position)), depthOf(view, point.position));
}
