// Draws the desk: boards under a satin varnish.
import package::glass::optics::{ball, schlick};
import package::globe::surroundings::{deskLight, fringedSunAt, INDOORS, LAMPLIGHT, setting, woodAlbedo};
import package::lib::math::ramp;
import package::lib::opaque::{Opaque, opaque};
import package::lib::view::{depthOf, view};
import package::meshes::mesh::BasicPoint;
import package::world::daylight::daylight;
import package::world::lights::lightsOn;

/// Metres of blur on the grain, for each metre that it lies from the globe's own distance.
const DEFOCUS = 0.006;
/// The share of a pixel's width, and of its height, over which the grain is blurred: less than all keeps it crisp.
const PIXEL_BLUR = vec2f(0.6, 0.24);
const VARNISH_REFLECTANCE = 0.04;
/// Metres by which a mirrored ray misses the ball as its glow sets in, and the base as its shade ends.
const GLOW_MISSES = vec2f(1.25, 0.4);
const BASE_MISSES = vec2f(0.5, 1.15);
/// The share of its height at which the base is thickest.
const BASE_MIDDLE = 0.4;
/// The varnish mirrors these shares of the sky in the room, and of the sun in the globe.
const MIRRORED = vec2f(0.16, 0.25);
/// The light on its edges: of the room on an upright face, more on a level one, and of the sun.
const EDGE_LIGHT = vec3f(0.7, 0.25, 0.15);

fn missOf(offset: vec3f, direction: vec3f) -> f32 {
  return distance(offset, direction * max(dot(offset, direction), 0.0));
}

/// The varnish mirrors the globe as a blur: its dark base, and the snow's glow above that.
fn sheenAlong(position: vec3f, direction: vec3f) -> vec3f {
  let base = setting.foot + setting.worldFromGlobe * vec3f(0.0, BASE_MIDDLE * setting.baseHeight, 0.0);
  let snow = daylight.ambient + MIRRORED.y * daylight.sun;
  let glow = snow * ramp(GLOW_MISSES, missOf(ball.center - position, direction));
  return (MIRRORED.x * daylight.ambient + glow) * ramp(BASE_MISSES, missOf(base - position, direction));
}

fn albedoAt(position: vec3f) -> vec3f {
  let local = position - setting.desk;
  let unrolled = local.xz + vec2f(0.0, local.y);
  let outOfFocus = max(abs(length(position) - length(ball.center)) - ball.radius, 0.0);
  return woodAlbedo(unrolled, length(mat2x2f(dpdx(unrolled), dpdy(unrolled)) * PIXEL_BLUR) + DEFOCUS * outOfFocus);
}

fn lightOnEdge(normal: vec3f) -> vec3f {
  let room = (daylight.ambient * INDOORS + LAMPLIGHT) * (EDGE_LIGHT.x + EDGE_LIGHT.y * normal.y);
  return room + EDGE_LIGHT.z * daylight.sun * saturate(dot(normal, daylight.toSun));
}

@fragment
fn fragment(point: BasicPoint) -> Opaque {
  let normal = normalize(point.normal);
  let direction = normalize(point.position);
  let onTop = saturate(2.0 * normal.y - 1.0);
  let daylit = mix(lightOnEdge(normal), deskLight(point.position, fringedSunAt(point.position)), onTop);
  let lighting = daylit + lightsOn(point.position, normal, 0.0);
  let sheen = sheenAlong(point.position, reflect(direction, normal));
  let reflectance = 0.5 * onTop * schlick(-dot(direction, normal), VARNISH_REFLECTANCE);
  return opaque(mix(albedoAt(point.position) * lighting, sheen, reflectance), depthOf(view, point.position));
}
