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
/// Its gain on the room's lamps; and the shares of the sun that reach all sides, and the side that faces it.
const LAMP_GAIN = 1.5;
const SUN_SHARES = vec2f(0.1, 0.7);
/// Brass: its gain on what it mirrors, the brightest that it gets, and its matt share.
const BRASS = vec3f(1.3, 2.2, 0.16);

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
  let sun = daylight.sun * saturate(SUN_SHARES.x + SUN_SHARES.y * dot(normal, daylight.toSun));
  let room = daylight.ambient * INDOORS + LAMP_GAIN * LAMPLIGHT;
  let diffuse = color * (room + sun + lightsOn(point.position, normal, 0.0));
  let lacquer = mix(diffuse, mirrored, schlick(-dot(direction, normal), LACQUER_REFLECTANCE));
  let brass = color * min(BRASS.x * mirrored, vec3f(BRASS.y)) + BRASS.z * diffuse;
  return opaque(mix(lacquer, brass, saturate(point.colorAndGloss.a)), depthOf(view, point.position));
}
