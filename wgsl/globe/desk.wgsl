// Draws the desk: boards under a satin varnish.
import package::glass::optics::{ball, schlick};
import package::globe::surroundings::{deskLight, fringedSunAt, INDOORS, LAMPLIGHT, setting, woodAlbedo};
import package::lib::view::{depthOf, view};
import package::meshes::mesh::{plainCorner, PlainPoint};
import package::post::opaque::{Opaque, opaque};
import package::sky::light::light;

/// Metres of blur on the grain, for each metre that it lies from the globe's own distance.
const DEFOCUS = 0.006;

/// The varnish mirrors the globe as a blur: its dark base, and the snow's glow above that.
fn sheenAlong(position: vec3f, direction: vec3f) -> vec3f {
  let toBall = ball.center - position;
  let miss = distance(toBall, direction * max(dot(toBall, direction), 0.0));
  let toBase = setting.foot + setting.worldFromGlobe[1] * (0.4 * setting.baseHeight) - position;
  let pastBase = distance(toBase, direction * max(dot(toBase, direction), 0.0));
  let glow = (light.ambient + 0.25 * light.sun) * (1.0 - smoothstep(0.4, 1.25, miss));
  return (0.16 * light.ambient + glow) * smoothstep(0.5, 1.15, pastBase);
}

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> PlainPoint {
  return plainCorner(instanceIndex, vertexIndex);
}

@fragment
fn fragment(point: PlainPoint) -> Opaque {
  let normal = normalize(point.normal);
  let direction = normalize(point.position);
  let local = point.position - setting.desk;
  let unrolled = local.xz + vec2f(0.0, local.y);
  let blur = length(dpdx(unrolled) + 0.4 * dpdy(unrolled)) * 0.6 + DEFOCUS * max(abs(length(point.position) - length(ball.center)) - 1.0, 0.0);
  let beneath = (light.ambient * INDOORS + LAMPLIGHT) * (0.7 + 0.25 * normal.y) + 0.15 * light.sun * saturate(dot(normal, light.toSun));
  let onTop = saturate(2.0 * normal.y - 1.0);
  let diffuse = woodAlbedo(unrolled, blur) * mix(beneath, deskLight(point.position, fringedSunAt(point.position)), onTop);
  let sheen = sheenAlong(point.position, reflect(direction, normal));
  return opaque(mix(diffuse, sheen, 0.5 * onTop * schlick(-dot(direction, normal), 0.04)), depthOf(view, point.position));
}
