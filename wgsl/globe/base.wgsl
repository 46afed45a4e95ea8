// Draws the globe's base: lacquer, and bands of brass. A gloss of 1 is metal.
import package::glass::optics::{ball, Ray, schlick};
import package::globe::surroundings::{INDOORS, LAMPLIGHT, seenAround};
import package::lib::view::{depthOf, view};
import package::meshes::mesh::{plainCorner, PlainPoint};
import package::meshes::texture::{textureColor, TEXTURED};
import package::post::opaque::{Opaque, opaque};
import package::sky::light::light;

const LACQUER_REFLECTANCE = 0.06;

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> PlainPoint {
  return plainCorner(instanceIndex, vertexIndex);
}

@fragment
fn fragment(point: PlainPoint) -> Opaque {
  let color = point.colorAndGloss.rgb * textureColor(point.uv);
  // A user's base has no hollow for the ball to sit in.
  if TEXTURED && distance(point.position, ball.center) < ball.radius {
    discard;
  }
  let direction = normalize(point.position);
  let normal = normalize(point.normal);
  let mirrored = seenAround(Ray(point.position, reflect(direction, normal)));
  let diffuse = color * (light.ambient * INDOORS + 1.5 * LAMPLIGHT + light.sun * saturate(0.1 + 0.7 * dot(normal, light.toSun)));
  let lacquer = mix(diffuse, mirrored, schlick(-dot(direction, normal), LACQUER_REFLECTANCE));
  let brass = color * min(1.3 * mirrored, vec3f(2.2)) + 0.16 * diffuse;
  return opaque(mix(lacquer, brass, saturate(point.colorAndGloss.a)), depthOf(view, point.position));
}
