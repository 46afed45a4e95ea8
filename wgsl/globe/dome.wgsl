// Draws the inside of the globe's far wall, which shows what lies beyond it.
import package::glass::optics::{ball, Ray, schlick, throughBall};
import package::globe::surroundings::{seenAround, setting};
import package::lib::math::square;
import package::lib::view::{depthOf, view};
import package::meshes::mesh::{plainCorner, PlainPoint};
import package::post::opaque::{Opaque, opaque};
import package::sky::light::light;

/// Light left after a path through the middle, and the light that the water scatters on the way.
const WATER_TINT = vec3f(0.72, 0.88, 1.0);
const WATER_GLOW = 0.11;

/// The lit snow inside, for rays that the wall sends back. They circle it until they come down there.
fn snowyFloor(direction: vec3f) -> vec3f {
  return (light.ambient + 0.35 * light.sun) * (0.55 - 0.3 * dot(direction, setting.upward));
}

fn fromOutside(direction: vec3f) -> vec3f {
  let along = dot(ball.center, direction);
  let entry = direction * (along - sqrt(max(square(ball.radius) - dot(ball.center, ball.center) + square(along), 0.0)));
  let normal = normalize(entry - ball.center);
  let chord = sqrt(1.0 - (1.0 - square(dot(direction, normal))) / square(ball.indices.g));
  var beyond: vec3f;
  for (var channel = 0; channel < 3; channel++) {
    beyond[channel] = seenAround(throughBall(direction, normal, ball.indices[channel]))[channel];
  }
  return beyond * WATER_TINT * (1.0 - schlick(-dot(direction, normal), ball.reflectance)) + light.ambient * WATER_GLOW * chord;
}

/// Past the critical angle, all the light is reflected.
fn fromInside(position: vec3f) -> vec3f {
  let direction = normalize(position);
  let inward = normalize(ball.center - position);
  let leaving = refract(direction, inward, ball.indices.g);
  let reflectance = select(schlick(-dot(leaving, inward), ball.reflectance), 1.0, all(leaving == vec3f()));
  let beyond = seenAround(Ray(position, select(leaving, direction, reflectance == 1.0)));
  return mix(beyond * WATER_TINT, snowyFloor(reflect(direction, inward)), reflectance) + light.ambient * WATER_GLOW * 0.5;
}

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> PlainPoint {
  return plainCorner(instanceIndex, vertexIndex);
}

/// True when the eye is in the water.
override SUBMERGED: bool = false;

@fragment
fn fragment(point: PlainPoint) -> Opaque {
  if SUBMERGED {
    return opaque(fromInside(point.position), depthOf(view, point.position));
  }
  return opaque(fromOutside(normalize(point.position)), depthOf(view, point.position));
}
