// Draws the inside of the globe's far wall, which shows what lies beyond it.
import package::glass::optics::{ball, Ray, schlick, throughBall};
import package::globe::relief::figureHeightAt;
import package::globe::surroundings::{seenAround, setting};
import package::lib::math::square;
import package::lib::opaque::{Opaque, opaque, PLAIN};
import package::lib::view::{depthOf, view};
import package::meshes::mesh::{plainCorner, PlainPoint};
import package::world::daylight::daylight;

/// True when the eye is in the water.
override SUBMERGED: bool = false;

/// Light left after a path through the middle, and the light that the water scatters on the way.
const WATER_TINT = vec3f(0.72, 0.88, 1.0);
const WATER_GLOW = 0.11;
/// Rays that the wall sends back are followed for so many steps, of so many metres.
const MIRROR_STEPS = 26;
const MIRROR_STRIDE = 0.09;
/// Whatever stands higher than this is mirrored as a fir.
const GROUND_TOP = -0.41;
const FIR_SHADE = vec3f(0.12, 0.2, 0.16);
/// The share of the sun on what is mirrored, and of the sky where a ray meets nothing.
const MIRRORED = vec2f(0.3, 0.25);

/// What the wall mirrors, roughly: a ray goes on being reflected until it meets the figures' map of heights.
fn mirroredFigures(position: vec3f, direction: vec3f) -> vec3f {
  var point = (position - ball.center) * setting.worldFromGlobe;
  var heading = direction * setting.worldFromGlobe;
  var color = vec3f();
  var open = 1.0;
  for (var i = 0; i < MIRROR_STEPS; i++) {
    point += heading * MIRROR_STRIDE;
    let outward = normalize(point);
    heading = select(heading, reflect(heading, outward), dot(point, point) > 1.0 && dot(heading, outward) > 0.0);
    let top = figureHeightAt(point.xz);
    let met = open * saturate((top - point.y) / MIRROR_STRIDE + 0.5);
    color += met * select(vec3f(1.0), FIR_SHADE, top > GROUND_TOP && point.y > GROUND_TOP);
    open -= met;
  }
  return color * (daylight.ambient + MIRRORED.x * daylight.sun) + open * MIRRORED.y * daylight.ambient;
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

/// Past the critical angle, all the light is reflected.
fn fromInside(position: vec3f) -> vec3f {
  let direction = normalize(position);
  let inward = normalize(ball.center - position);
  let leaving = refract(direction, inward, ball.indices.g);
  let reflectance = select(schlick(-dot(leaving, inward), ball.reflectance), 1.0, all(leaving == vec3f()));
  let beyond = seenAround(Ray(position, select(leaving, direction, reflectance == 1.0)));
  let mirrored = mirroredFigures(position, reflect(direction, inward));
  return mix(beyond * WATER_TINT, mirrored, reflectance) + daylight.ambient * WATER_GLOW * 0.5;
}

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> PlainPoint {
  return plainCorner(instanceIndex, vertexIndex);
}

@fragment
fn fragment(point: PlainPoint) -> Opaque {
  if SUBMERGED {
    return opaque(fromInside(point.position), depthOf(view, point.position));
  }
  return opaque(fromOutside(normalize(point.position)), depthOf(view, point.position));
}
