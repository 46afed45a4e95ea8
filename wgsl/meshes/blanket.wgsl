// Draws the blanket of snow that wgsl/lying/raise.wgsl has made for a mesh.
import package::ground::shadow::sunPastTerrain;
import package::ground::snow::{daylightOn, glowThrough, snowColor, Surface};
import package::lib::opaque::{Opaque, opaque, PLAIN};
import package::lib::tiling::tiling;
import package::lib::view::{depthOf, view};
import package::meshes::mesh::instances;
import package::meshes::outdoors::normalMap;
import package::world::daylight::hazed;
import package::world::lights::lightsOn;
import package::world::shadow::{SOFT, sunPastMeshes};

struct BlanketPoint {
  @builtin(position) pixel: vec4f,
  @location(0) positionAndSun: vec4f,
  /// w is the depth of the snow, in metres.
  @location(1) normalAndLoad: vec4f,
  /// xy is where to read the ripples, in metres; z is the share of the sky that it sees.
  @location(2) uvAndSky: vec3f,
}

/// As wgsl/lying/raise.wgsl writes them.
var<storage> blanketPositions: array<vec4f>;
var<storage> blanketNormals: array<vec4f>;
/// The focus that the positions are measured from, wrapped to where the ripples repeat.
var<uniform> blanketFocus: vec4f;

/// Radius of the shadow maps' filter, in texels.
const SHADOW_SPREAD = select(SOFT, 0.0, PLAIN);
/// The blanket breaks into patches where it is less than this many metres deep.
const PATCHY_DEPTH = 0.016;
/// Tiles of the normal map in a metre, for ripples and for grain.
const RIPPLE_TILES = 0.13;
const GRAIN_TILES = 0.55;
/// The steepest slopes of ripples and of grain.
const RIPPLE_SLOPE = 0.1;
const GRAIN_SLOPE = 0.14;
/// Share of the skylight that is left under a roof, bounced in by the snow around.
const BOUNCED_UNDER = 0.4;

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> BlanketPoint {
  let instance = instances[instanceIndex];
  let corner = blanketPositions[vertexIndex];
  let normal = blanketNormals[vertexIndex];
  let position = instance.position + instance.worldFromMesh * corner.xyz;
  let onMesh = corner.xyz + blanketFocus.xyz;
  return BlanketPoint(
    view.clipFromWorld * vec4f(position, 1.0),
    vec4f(position, sunPastTerrain(position)),
    vec4f(instance.worldFromMesh * normal.xyz, corner.w),
    vec3f(onMesh.xz + onMesh.y, mix(BOUNCED_UNDER, 1.0, abs(normal.w))),
  );
}

@fragment
fn fragment(point: BlanketPoint) -> Opaque {
  let position = point.positionAndSun.xyz;
  let ripples = 2.0 * textureSample(normalMap, tiling, point.uvAndSky.xy * RIPPLE_TILES).rgb - 1.0;
  let grain = 2.0 * textureSample(normalMap, tiling, point.uvAndSky.yx * GRAIN_TILES).rgb - 1.0;
  if point.normalAndLoad.w <= PATCHY_DEPTH * saturate(0.5 + 0.5 * (ripples.z + grain.z)) {
    discard;
  }
  let smoothNormal = normalize(point.normalAndLoad.xyz);
  let normal = normalize(smoothNormal - vec3f(RIPPLE_SLOPE * ripples.xy + GRAIN_SLOPE * grain.yx, 0.0).xzy);
  let sun = saturate(point.positionAndSun.w) * sunPastMeshes(position, smoothNormal, SHADOW_SPREAD);
  let surface = Surface(normal, -normalize(position), sun, saturate(point.uvAndSky.z));
  let lighting = daylightOn(surface) + lightsOn(position, normal, SHADOW_SPREAD);
  // Light shines through its rounded edges.
  let glow = glowThrough(surface) * (sun * saturate(1.0 - smoothNormal.y));
  let color = snowColor(surface, lighting, 0.0, vec4f(1.0)) + glow;
  return opaque(hazed(color, -surface.toEye, length(position)), depthOf(view, position));
}
