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

/// Light left after a path through the middle, and the light that the water scatters on the way.
const WATER_TINT = vec3f(0.72, 0.88, 1.0);
const WATER_GLOW = 0.11;
/// The shares of the sun on the snow that the wall mirrors, and of the sky in the water above that.
const MIRRORED = vec2f(0.3, 0.22);
/// The heights in the globe between which the one gives way to the other.
const MIRRORED_SHORE = vec2f(-0.35, -0.9);
/// Seen from inside, the room fades between these cosines of the angle at which a ray leaves, where it would smear.
const SMEARING = vec2f(0.8, 0.35);

/// What the wall mirrors, as no more than a blur of snow below and water above.
fn mirroredInside(position: vec3f, direction: vec3f) -> vec3f {
  let point = position - ball.center;
  let met = (point - 2.0 * dot(point, direction) * direction) * setting.worldFromGlobe;
  return mix(MIRRORED.y * daylight.ambient, daylight.ambient + MIRRORED.x * daylight.sun, ramp(MIRRORED_SHORE, met.y));
}

/// Each colour takes its own way through the water.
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
