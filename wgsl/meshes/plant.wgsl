// A vertex of a fir or a rock. They are matt and overlap many times, so they are lit at their vertices.
import package::ground::snow::{daylightOn, snowMaterial, Surface};
import package::lib::view::{depthOf, view};
import package::meshes::mesh::{Instance, MeshVertex, scaleOf};
import package::meshes::outdoors::{frayOf, sunInCrown};
import package::world::daylight::hazeAlong;
import package::world::lights::lightsOn;

/// The lit colours of the bare plant and of its snow are already dimmed by the haze. `haze` is the light that it adds.
struct PlantPoint {
  @builtin(position) pixel: vec4f,
  @location(0) bareAndDepth: vec4f,
  /// w is the vertex's `snow`.
  @location(1) snowAndLoad: vec4f,
  @location(2) haze: vec3f,
  @location(3) frayAndUv: vec4f,
}

/// The underside of a bough is this share as bright as its top.
const UNDERSIDE = 0.7;

fn plantPoint(instance: Instance, corner: MeshVertex) -> PlantPoint {
  let offset = instance.worldFromMesh * corner.position;
  let position = instance.position + offset;
  let range = length(position);
  let ray = position / range;
  let normal = normalize(instance.worldFromMesh * corner.normal);
  let sun = sunInCrown(position, offset, corner.openness, scaleOf(instance));
  let surface = Surface(normal, -ray, sun, corner.openness);
  let haze = hazeAlong(ray, range);
  let lighting = (daylightOn(surface) + lightsOn(position, normal, 0.0)) * haze.a;
  return PlantPoint(
    view.clipFromWorld * vec4f(position, 1.0),
    vec4f(corner.color * lighting, depthOf(view, position)),
    vec4f(snowMaterial.color * lighting, corner.snow),
    haze.rgb,
    vec4f(frayOf(instance, corner), corner.uv),
  );
}
