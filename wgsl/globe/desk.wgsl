// Draws the desk: boards under a satin varnish.
import package::glass::optics::{ball, schlick};
import package::globe::surroundings::{deskLight, fringedSunAt, INDOORS, LAMPLIGHT, setting, woodAlbedo};
import package::lib::math::ramp;
import package::lib::opaque::{Opaque, opaque};
import package::lib::view::{depthOf, view};
import package::meshes::mesh::BasicPoint;
import package::world::daylight::daylight;
import package::world::lights::lightsOn;

/// Depth of field: metres of blur on the grain, for each metre that it is nearer or farther than the globe.
const DEFOCUS = 0.006;
/// The share of a pixel's width, and of its height, over which the grain is blurred: less than all keeps it crisp.
const PIXEL_BLUR = vec2f(0.6, 0.24);
const VARNISH_REFLECTANCE = 0.04;
/// As a reflected ray passes nearer the ball's centre, the snow's glow fades in over these distances, in metres.
const GLOW_DISTANCES = vec2f(1.25, 0.4);
/// As it passes farther from the base's middle, the base's dark reflection fades out over these.
const BASE_DISTANCES = vec2f(0.5, 1.15);
/// The share of its height at which the base is thickest.
const BASE_MIDDLE = 0.4;
/// Brightness of the room reflected in the varnish, as a share of the sky's light.
const REFLECTED_ROOM = 0.16;
/// The share of the sun on the globe's snow, as the varnish reflects it.
const REFLECTED_SNOW_SUN = 0.25;
/// The share of the room's light on a vertical face of the desk's edge, and how much more a level one gets.
const EDGE_ROOM_LIGHT = 0.7;
const EDGE_UPWARD_GAIN = 0.25;
/// The share of the sun on the desk's edge.
const EDGE_SUN = 0.15;

/// The distance from a ray to a point, which is at `offset` from the ray's origin.
fn distanceFromRay(offset: vec3f, direction: vec3f) -> f32 {
  return distance(offset, direction * max(dot(offset, direction), 0.0));
}

/// The varnish mirrors the globe as a blur: its dark base, and the snow's glow above that.
fn sheenAlong(position: vec3f, direction: vec3f) -> vec3f {
  let base = setting.foot + setting.worldFromGlobe * vec3f(0.0, BASE_MIDDLE * setting.baseHeight, 0.0);
  let snow = daylight.ambient + REFLECTED_SNOW_SUN * daylight.sun;
  let glow = snow * ramp(GLOW_DISTANCES, distanceFromRay(ball.center - position, direction));
  let pastBase = ramp(BASE_DISTANCES, distanceFromRay(base - position, direction));
  return (REFLECTED_ROOM * daylight.ambient + glow) * pastBase;
}

fn albedoAt(position: vec3f) -> vec3f {
  let local = position - setting.desk;
  // Adding the height carries the grain on over the desk's edge.
  let unrolled = local.xz + vec2f(0.0, local.y);
  let outOfFocus = max(abs(length(position) - length(ball.center)) - ball.radius, 0.0);
  let footprint = length(mat2x2f(dpdx(unrolled), dpdy(unrolled)) * PIXEL_BLUR);
  return woodAlbedo(unrolled, footprint + DEFOCUS * outOfFocus);
}

fn lightOnEdge(normal: vec3f) -> vec3f {
  let room = (daylight.ambient * INDOORS + LAMPLIGHT) * (EDGE_ROOM_LIGHT + EDGE_UPWARD_GAIN * normal.y);
  return room + EDGE_SUN * daylight.sun * saturate(dot(normal, daylight.toSun));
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
