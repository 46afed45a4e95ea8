// Draws firs and rocks. They are matt and overlap many times, so they are lit at their vertices.
import package::ground::snow::{daylightOn, snowMaterial, Surface};
import package::lib::opaque::{Opaque, opaque, PLAIN};
import package::lib::view::{depthOf, view};
import package::meshes::mesh::{instances, vertices};
import package::meshes::outdoors::{frayNoiseAt, frayOf, MOTTLING, snowLying, sunInCrown};
import package::world::daylight::hazeAlong;
import package::world::lights::lightsOn;

/// Colours are what is left of them after the haze.
struct PlantPoint {
  @builtin(position) pixel: vec4f,
  @location(0) bareAndDepth: vec4f,
  /// With the vertex's `snow`.
  @location(1) snowAndLoad: vec4f,
  @location(2) haze: vec3f,
  @location(3) fray: vec2f,
}

/// The underside of a bough is this share as bright as its top.
const UNDERSIDE = 0.7;

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> PlantPoint {
  let instance = instances[instanceIndex];
  let corner = vertices[vertexIndex];
  let offset = instance.worldFromMesh * corner.position;
  let position = instance.position + offset;
  let range = length(position);
  let ray = position / range;
  let normal = normalize(instance.worldFromMesh * corner.normal);
  let sun = sunInCrown(position, offset, corner.openness, length(instance.worldFromMesh[1]));
  let surface = Surface(normal, -ray, sun, corner.openness);
  let haze = hazeAlong(ray, range);
  let lighting = (daylightOn(surface) + lightsOn(position, normal, 0.0)) * haze.a;
  return PlantPoint(
    view.clipFromWorld * vec4f(position, 1.0),
    vec4f(corner.color * lighting, depthOf(view, position)),
    vec4f(snowMaterial.color * lighting, corner.snow),
    haze.rgb,
    frayOf(instance, corner),
  );
}

@fragment
fn fragment(point: PlantPoint, @builtin(front_facing) front: bool) -> Opaque {
  var noise = 0.0;
  if !PLAIN {
    noise = frayNoiseAt(point.fray);
  }
  let bare = point.bareAndDepth.rgb * (1.0 + MOTTLING * noise) * select(UNDERSIDE, 1.0, front);
  let color = mix(bare, point.snowAndLoad.rgb, snowLying(point.snowAndLoad.w, noise) * f32(front));
  // Multisampling shades at pixel centres, which may lie outside a thin triangle and overshoot its values.
  return opaque(max(color + point.haze, vec3f()), point.bareAndDepth.w);
}
