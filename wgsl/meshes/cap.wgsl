// Draws the snow that lies on a mesh: its topmost surface, raised by the weather's depth and rounded off at every edge.
import package::ground::snowpack::openSnowpackAt;
import package::ground::shadow::sunPastTerrain;
import package::ground::snow::{daylightOn, glowThrough, snowColor, Surface};
import package::lib::math::square;
import package::lib::opaque::{Opaque, opaque, PLAIN};
import package::lib::place::UNITS_PER_METRE;
import package::lib::tiling::tiling;
import package::lib::view::{depthOf, view};
import package::meshes::mesh::instances;
import package::meshes::outdoors::{normalMap};
import package::world::daylight::hazed;
import package::world::lights::lightsOn;
import package::world::shadow::{SOFT, sunPastMeshes};
import package::world::world::world;

struct CapVertex {
  /// On the mesh.
  position: vec3f,
  /// Metres from the nearest edge, and the unit vector in x and z that leads away from it.
  inset: f32,
  inward: vec2f,
  /// Of the surface, with its small steps smoothed over; and the metres by which that raises this point.
  slope: vec2f,
  smoothing: f32,
  /// The share of the snow that stays, and the most metres of it.
  share: f32,
  deepest: f32,
}

struct CapPoint {
  @builtin(position) pixel: vec4f,
  @location(0) positionAndSun: vec4f,
  @location(1) normalAndDepth: vec4f,
  /// Where to read the ripples, and how near the edge it is, from 0 to 1.
  @location(2) uvAndRim: vec3f,
}

var<storage> capVertices: array<CapVertex>;

const SPREAD = select(SOFT, 0.0, PLAIN);
/// The edge is a quarter of an ellipse, this share as wide as the snow is deep. It overhangs by a share of that.
const ROUNDING = 0.6;
const OVERHANG = 0.8;
/// How much the edge's width wanders, and tiles of that noise a metre.
const WANDERING = vec2f(1.5, 0.09);
/// In metres: it keeps this far off the mesh, and breaks into patches under this depth.
const LIFT = 0.003;
const PATCHY_DEPTH = 0.016;
/// Tiles of ripples a metre and their steepest slope; and the same for the grain.
const RIPPLES = vec2f(0.13, 0.06);
const GRAIN = vec2f(0.55, 0.1);

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> CapPoint {
  let instance = instances[instanceIndex];
  let corner = capVertices[vertexIndex];
  let base = instance.position + instance.worldFromMesh * corner.position;
  let laid = openSnowpackAt(world.eye + vec2i(base.xz * UNITS_PER_METRE), 1.0).depth;
  let depth = min(laid, corner.deepest) * corner.share;
  let wander = textureSampleLevel(normalMap, tiling, corner.position.xz * WANDERING.y, 0.0).b - 0.5;
  let width = ROUNDING * depth * (1.0 + WANDERING.x * wander) + 1e-4;
  let rim = saturate(1.0 - corner.inset / width);
  let rise = sqrt(1.0 - square(rim));
  let height = max(depth * rise + clamp(corner.smoothing, -0.5 * depth * rise, 2.0 * depth * rise), LIFT);
  let bulge = -corner.inward * (OVERHANG * width * rim * rise);
  let position = base + instance.worldFromMesh * vec3f(bulge.x, height, bulge.y);
  let tilt = corner.slope * rise + corner.inward * (rim * depth / width);
  return CapPoint(
    view.clipFromWorld * vec4f(position, 1.0),
    vec4f(position, sunPastTerrain(position)),
    vec4f(instance.worldFromMesh * vec3f(-tilt.x, rise + 1e-3, -tilt.y), depth),
    vec3f(corner.position.xz + height, rim),
  );
}

@fragment
fn fragment(point: CapPoint) -> Opaque {
  let position = point.positionAndSun.xyz;
  let ripples = 2.0 * textureSample(normalMap, tiling, point.uvAndRim.xy * RIPPLES.x).rgb - 1.0;
  let grain = 2.0 * textureSample(normalMap, tiling, point.uvAndRim.yx * GRAIN.x).rgb - 1.0;
  if point.normalAndDepth.w <= PATCHY_DEPTH * saturate(0.5 + 0.5 * (ripples.z + grain.z)) {
    discard;
  }
  let smoothNormal = normalize(point.normalAndDepth.xyz);
  let normal = normalize(smoothNormal - vec3f(RIPPLES.y * ripples.xy + GRAIN.y * grain.yx, 0.0).xzy);
  let sun = saturate(point.positionAndSun.w) * sunPastMeshes(position, smoothNormal, SPREAD);
  let surface = Surface(normal, -normalize(position), sun, 1.0);
  let lighting = daylightOn(surface) + lightsOn(position, normal, SPREAD);
  let color = snowColor(surface, lighting, 0.0, vec4f(1.0)) + glowThrough(surface) * (sun * saturate(point.uvAndRim.z));
  return opaque(hazed(color, -surface.toEye, length(position)), depthOf(view, position));
}
