// All that snow knows of its surroundings: lights, shadows, what is overhead, and bodies, but not what they belong to.
// The parts share one uniform, since the flakes' kernel has few bindings to spare. Positions are from the eye.

/// The parts that a scene has. The code and the resources of the others are left out of its shaders.
override HAS_LIGHTS: bool = false;
override HAS_TERRAIN: bool = false;
override HAS_MESHES: bool = false;
override HAS_MOVERS: bool = false;
override HAS_SCENERY: bool = false;
override HAS_HEAT: bool = false;
override HAS_LENS: bool = false;
/// Another engine's fog, height map and light falloff.
override HAS_HOST: bool = false;

const MOST_LIGHTS = 16;
const MOST_BODIES = 8;

/// A point light, or a spot light.
struct Light {
  position: vec3f,
  /// The square of its radius, in m². Within that radius, the light hardly falls off.
  radiusSquared: f32,
  /// The radiance of a white surface that faces it from 1 m, if it were a point.
  color: vec3f,
  /// One over the square of the range at which a host's light ends, or 0 if it has no limit.
  inverseReach: f32,
  /// The cone's strength rises from 0 to 1 as `dot(axis, ray) + coneOffset` does.
  axis: vec3f,
  coneOffset: f32,
  /// Its array layer in `shadowMaps`; 0 if it casts no shadow.
  shadowLayer: f32,
  /// A host's light falls off as this power of the squared range.
  decay: f32,
  /// The fraction that arrives indirectly, off the lit snow around, with no direction and no shadow.
  fill: f32,
}

/// A capsule: all points within `radius` of the segment from `start` to `end`.
struct Body {
  start: vec3f,
  radius: f32,
  end: vec3f,
  /// From 0 to 1: how much it occludes the sky. At 0 it has no wake either.
  opacity: f32,
  velocity: vec3f,
  /// From 0 to 1. Hot air rises from its start.
  heat: f32,
}

/// Each matrix takes a position from the eye to the uv and the depth of one depth map.
struct World {
  lightCount: u32,
  /// Bulbs come first: lights that shine every way, fall off as the inverse square, and cast no shadow.
  bulbCount: u32,
  bodyCount: u32,
  /// Hot bodies come first.
  hotBodyCount: u32,
  /// The width of a texel of the finest cascade, in metres.
  shadowTexel: f32,
  /// The eye's place: see lib/place.wgsl.
  eye: vec2i,
  /// Metres that hot air leans for each metre up.
  plumeLean: vec2f,
  /// Downwind. Its length, up to 1, is the strength of the eddies behind buildings.
  leeward: vec2f,
  /// The centre and the radius of a sphere that refracts; no radius if there is none.
  lens: vec4f,
  /// xy: the x and z of the first corner of `terrainShade`. z: one over its width.
  shadeWindow: vec3f,
  /// The lens's refractive index.
  lensIndex: f32,
  /// The place at the middle of `shelterMap`, and one over its width.
  shelterCenter: vec2i,
  shelterScale: f32,
  /// The share of the lying snow that fell in the present wind.
  freshShare: f32,
  /// xy: the x and z of the first corner of `hostHeights`. zw: one over its width and its depth.
  heightWindow: vec4f,
  /// A height from the eye is a texel of that map times the scale, plus the offset. The scale is 0 if there is no map.
  heightScale: f32,
  heightOffset: f32,
  /// The depths at which linear fog starts and is complete.
  fogRange: vec2f,
  /// The density of exponential-squared fog.
  fogDensity: f32,
  /// Metres by which the eye is ahead of the host's camera.
  eyeAhead: f32,
  cascades: array<mat3x4f, 4>,
  moverShadow: mat3x4f,
  nearOverhead: mat3x4f,
  sceneryOverhead: mat3x4f,
  moverOverhead: mat3x4f,
  /// Each is a `Light`: see `lightAt`.
  lights: array<array<vec4f, 4>, MOST_LIGHTS>,
  /// Each is a `Body`.
  bodies: array<array<vec4f, 3>, MOST_BODIES>,
}

var<uniform> world: World;

/// Four vector loads. From an array of structs, Chromium would load four words for each member.
fn lightAt(index: u32) -> Light {
  let rows = array(world.lights[index][0], world.lights[index][1], world.lights[index][2], world.lights[index][3]);
  return Light(rows[0].xyz, rows[0].w, rows[1].xyz, rows[1].w, rows[2].xyz, rows[2].w, rows[3].x, rows[3].y, rows[3].z);
}

/// Loads only the two vectors that a bulb needs.
fn bulbAt(index: u32) -> Light {
  let rows = array(world.lights[index][0], world.lights[index][1]);
  return Light(rows[0].xyz, rows[0].w, rows[1].xyz, rows[1].w, vec3f(), 1.0, 0.0, 1.0, 0.0);
}

fn bodyAt(index: u32) -> Body {
  let rows = array(world.bodies[index][0], world.bodies[index][1], world.bodies[index][2]);
  return Body(rows[0].xyz, rows[0].w, rows[1].xyz, rows[1].w, rows[2].xyz, rows[2].w);
}
