// How much of the sun, or of a light, gets past meshes and the terrain.
import package::lib::opaque::PLAIN;
import package::world::depth_maps::{moverMaps, openAround, openInMap};
import package::world::world::{HAS_MESHES, HAS_MOVERS, HAS_TERRAIN, Light, world};

/// A layer for each cascade of the sun, and then one for each light that casts shadows.
var shadowMaps: texture_depth_2d_array;
/// Around the eye: the height of the top of the terrain's shadow, and of its penumbra.
var terrainShade: texture_2d<f32>;
var shadeSampler: sampler;

/// As in src/systems/occluders/occluders.ts: metres that the first cascade reaches, and the ratio to the next.
const FIRST_REACH = 9.0;
const CASCADE_RATIO = 3.2;
const CASCADES = 4;
/// The outer share of a cascade, over which it blends into the next, unless shading is plain.
const CASCADE_BLEND = 0.25;
/// The spread of a sample that gives a surface a soft edge, in texels. Flakes need none.
const SOFT = 1.0;
/// A surface looks itself up from this many texels off, or it would shade itself. In a mover's map it is metres.
const NORMAL_OFFSET = 2.2;
const MOVER_OFFSET = 0.07;
/// A light's texels are coarse, and that offset would shorten its shadows. So part of it is taken toward the light.
const LIGHT_OFFSETS = vec2f(1.2, 2.5);
/// A light's layer has three by two faces of a cube. Each sees a little more than a right angle, from so many metres.
const FACE_SCALE = 0.96;
const LIGHT_NEAR = 0.2;
/// Texels over a radian of a face, for each texel of its layer's side.
const FACE_TEXELS = 0.16;

fn openInCascade(cascade: i32, position: vec3f, normal: vec3f, spread: f32) -> f32 {
  if cascade >= CASCADES {
    return 1.0;
  }
  let offset = normal * (NORMAL_OFFSET * world.shadowTexel * pow(CASCADE_RATIO, f32(cascade)));
  return openInMap(shadowMaps, cascade, world.cascades[cascade], position + offset, spread);
}

/// The cascade goes by the range from the eye alone, so a shadow stays as it is when the camera turns or a map moves.
fn sunPastMeshes(position: vec3f, normal: vec3f, spread: f32) -> f32 {
  if !HAS_MESHES {
    return 1.0;
  }
  let level = max(1.0 + log2(length(position) / FIRST_REACH + 1e-6) / log2(CASCADE_RATIO), 0.0);
  let blend = (fract(level) - 1.0) / CASCADE_BLEND + 1.0;
  var open = openInCascade(i32(level), position, normal, spread);
  if !PLAIN {
    if blend > 0.0 {
      open = mix(open, openInCascade(i32(level) + 1, position, normal, spread), blend);
    }
  }
  if HAS_MOVERS {
    open *= openInMap(moverMaps, 0, world.moverShadow, position + normal * MOVER_OFFSET, spread);
  }
  return open;
}

/// The share of the sun that reaches a point in the air near the eye.
fn sunInAir(position: vec3f) -> f32 {
  if !HAS_TERRAIN {
    return 1.0;
  }
  let uv = (position.xz - world.shadeWindow.xy) * world.shadeWindow.z;
  let shade = textureSampleLevel(terrainShade, shadeSampler, uv, 0.0).xy;
  return (1.0 - smoothstep(0.0, shade.y, shade.x - position.y)) * sunPastMeshes(position, vec3f(), 0.0);
}

fn lightPastMeshes(light: Light, position: vec3f, normal: vec3f, spread: f32) -> f32 {
  if !HAS_MESHES {
    return 1.0;
  }
  let texel = distance(position, light.position) / (FACE_TEXELS * f32(textureDimensions(shadowMaps).x));
  let offset = position + normal * (LIGHT_OFFSETS.x * texel) - light.position;
  let size = abs(offset);
  let axis = select(select(2.0, 1.0, size.y >= size.z), 0.0, size.x >= max(size.y, size.z));
  let local = select(select(offset.zxy, offset.yzx, axis == 1.0), offset, axis == 0.0);
  let range = abs(local.x) + 1e-6;
  let face = vec2f(axis, f32(local.x < 0.0)) + 0.5 + (0.5 * FACE_SCALE) * vec2f(local.y, -local.z) / range;
  let at = vec3f(face / vec2f(3.0, 2.0), 1.0 - LIGHT_NEAR / max(range - LIGHT_OFFSETS.y * texel, 1e-6));
  return select(1.0, openAround(shadowMaps, i32(light.shadowLayer), at, spread), light.shadowLayer > 0.0);
}
