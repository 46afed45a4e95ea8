// Draws the globe's base: lacquer, and bands of brass. A gloss of 1 is metal.
import package::glass::optics::{ball, Ray, schlick};
import package::globe::surroundings::{INDOORS, LAMPLIGHT, seenAround};
import package::lib::opaque::{Opaque, opaque};
import package::lib::view::{depthOf, view};
import package::meshes::mesh::BasicPoint;
import package::meshes::texture::{textureColor, TEXTURED};
import package::world::daylight::daylight;
import package::world::lights::lightsOn;

const LACQUER_REFLECTANCE = 0.06;
/// The gain on the light of the room's lamps.
const LAMP_GAIN = 1.5;
/// The share of the sun that reaches every side, and the share that is weighted by N·L.
const SUN_FILL = 0.1;
const SUN_DIRECT = 0.7;
/// The gain on what brass reflects, and the radiance at which that is clamped.
const BRASS_GAIN = 1.3;
const BRASS_BRIGHTEST = 2.2;
/// The share of diffuse light that brass adds to its reflection.
const BRASS_DIFFUSE = 0.16;

@fragment
fn fragment(point: BasicPoint) -> Opaque {
  let color = point.colorAndGloss.rgb * textureColor(point.uv);
  // A user's base has no hollow for the ball to sit in.
  if TEXTURED {
    if distance(point.position, ball.center) < ball.radius {
      discard;
    }
  }
  let direction = normalize(point.position);
  let normal = normalize(point.normal);
  let mirrored = seenAround(Ray(point.position, reflect(direction, normal)));
  let sun = daylight.sun * saturate(SUN_FILL + SUN_DIRECT * dot(normal, daylight.toSun));
  let room = daylight.ambient * INDOORS + LAMP_GAIN * LAMPLIGHT;
  let diffuse = color * (room + sun + lightsOn(point.position, normal, 0.0));
  let lacquer = mix(diffuse, mirrored, schlick(-dot(direction, normal), LACQUER_REFLECTANCE));
  let brass = color * min(BRASS_GAIN * mirrored, vec3f(BRASS_BRIGHTEST)) + BRASS_DIFFUSE * diffuse;
  return opaque(mix(lacquer, brass, saturate(point.colorAndGloss.a)), depthOf(view, point.position));
}
