// All that snow knows of its surroundings: lights, shadows, what is overhead, and bodies; never whose they are.
// The parts share one uniform, since the flakes' kernel has few bindings to spare. Positions are from the eye.

/// The parts that a scene has. The code and the resources of the others are left out of its shaders.
override HAS_LIGHTS: bool = false;
override HAS_TERRAIN: bool = false;
override HAS_MESHES: bool = false;
override HAS_MOVERS: bool = false;
override HAS_SCENERY: bool = false;
override HAS_HEAT: bool = false;
override HAS_LENS: bool = false;
/// Another engine's fog, map of heights, and laws of falloff.
override HAS_HOST: bool = false;

/// A point light, or a spot light.
struct Light {
  position: vec3f,
  /// In m²: within its root, the light hardly falls off.
  radiusSquared: f32,
  /// What a white surface that faces it gives back from 1 m, were it a point.
  color: vec3f,
  /// A host's light ends at a range: one over its square, or 0.
  inverseReach: f32,
  /// The cone's strength rises from 0 to 1 as `dot(axis, ray) + coneOffset` does.
  axis: vec3f,
  coneOffset: f32,
  /// In `shadowMaps`; 0 if it casts no shadow.
  shadowLayer: f32,
  /// A host's light falls off as this power of the squared range.
  decay: f32,
  /// The share that the lit snow around scatters, which has no direction and no shadow.
  fill: f32,
}

/// All that is within `radius` of a line.
struct Body {
  start: vec3f,
  radius: f32,
  end: vec3f,
  /// From 0 to 1: how much of the sky it hides. With none, it leaves the wind alone too.
  opacity: f32,
  velocity: vec3f,
  /// From 0 to 1. Hot air rises from its start.
  heat: f32,
}

/// A matrix takes a position to the place and the depth at which a map has it.
struct World {
  lightCount: u32,
  /// Bulbs come first: lights that shine every way, fall off as the inverse square, and cast no shadow.
  bulbCount: u32,
  bodyCount: u32,
  /// Hot bodies come first.
  hotBodyCount: u32,
  /// In metres, in the finest cascade.
  shadowTexel: f32,
  /// The eye's place.
  eye: vec2i,
  /// Metres that hot air leans for each metre up.
  plumeLean: vec2f,
  /// Downwind. Its length, up to 1, is the strength of the eddies behind buildings.
  leeward: vec2f,
  /// The centre and the radius of a sphere that refracts; no radius if there is none.
  lens: vec4f,
  /// The first corner of `terrainShade`, in x and z; and one over its width.
  shadeWindow: vec3f,
  lensIndex: f32,
  /// The place at the middle of `shelterMap`, and one over its width.
  shelterCenter: vec2i,
  shelterScale: f32,
  /// The share of the lying snow that fell in the present wind.
  freshShare: f32,
  /// The first corner of `hostHeights` in x and z, and one over its width and depth.
  heightWindow: vec4f,
  /// What scales its texels, and is then added. With no scale there is no such map.
  heightLaw: vec2f,
  /// The depths at which a linear fog starts and is complete, and the density of one that grows with their square.
  fog: vec3f,
  /// Metres by which the eye is ahead of the host's camera.
  eyeAhead: f32,
  cascades: array<mat3x4f, 4>,
  moverShadow: mat3x4f,
  nearOverhead: mat3x4f,
  sceneryOverhead: mat3x4f,
  moverOverhead: mat3x4f,
  /// Each is a `Light`: see `lightAt`.
  lights: array<array<vec4f, 4>, 16>,
  /// Each is a `Body`.
  bodies: array<array<vec4f, 3>, 8>,
}

var<uniform> world: World;

/// Four loads. Chromium would read a struct with a load of four words for each of its members.
fn lightAt(index: u32) -> Light {
  let rows = array(world.lights[index][0], world.lights[index][1], world.lights[index][2], world.lights[index][3]);
  return Light(rows[0].xyz, rows[0].w, rows[1].xyz, rows[1].w, rows[2].xyz, rows[2].w, rows[3].x, rows[3].y, rows[3].z);
}

fn bulbAt(index: u32) -> Light {
  let rows = array(world.lights[index][0], world.lights[index][1]);
  return Light(rows[0].xyz, rows[0].w, rows[1].xyz, rows[1].w, vec3f(), 1.0, 0.0, 1.0, 0.0);
}

fn bodyAt(index: u32) -> Body {
  let rows = array(world.bodies[index][0], world.bodies[index][1], world.bodies[index][2]);
  return Body(rows[0].xyz, rows[0].w, rows[1].xyz, rows[1].w, rows[2].xyz, rows[2].w);
}
