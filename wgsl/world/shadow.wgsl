// How much of the sun, or of a light, gets past meshes and the terrain.
import package::lib::opaque::PLAIN;
import package::world::depth_maps::{moverMaps, openAround, openInMap};
import package::world::world::{HAS_MESHES, HAS_MOVERS, HAS_TERRAIN, Light, world};

/// One array layer for each cascade of the sun, and then one for each light that casts shadows.
var shadowMaps: texture_depth_2d_array;
/// Around the eye. r: the height up to which the air is in the terrain's shadow. g: the thickness of the penumbra.
var terrainShade: texture_2d<f32>;
var shadeSampler: sampler;

/// Metres from the eye that the first cascade covers. src/systems/occluders/occluders.ts draws the cascades.
const FIRST_REACH = 9.0;
/// Each cascade reaches this many times as far as the one before.
const CASCADE_RATIO = 3.2;
const CASCADES = 4;
/// The outer share of a cascade, over which it blends into the next, unless shading is plain.
const CASCADE_BLEND = 0.25;
/// The filter radius, in texels, that gives shadows on surfaces a soft edge. Flakes use 0.
const SOFT = 1.0;
/// The normal offset against shadow acne, in texels of a cascade.
const NORMAL_OFFSET = 2.2;
/// The same for the map of moving meshes, in metres.
const MOVER_OFFSET = 0.07;
/// In texels. A light's texels are coarse, and the full normal offset would shorten its shadows. So it gets a smaller
/// one, and a bias toward the light.
const LIGHT_NORMAL_OFFSET = 1.2;
const LIGHT_DEPTH_BIAS = 2.5;
/// A light's depth map holds the faces of a cube, three by two. This scale makes each cover a little over 90°.
const FACE_SCALE = 0.96;
/// The near plane of those faces, in metres.
const LIGHT_NEAR = 0.2;
/// Texels per radian at the centre of a face, as a fraction of the depth map's width.
const FACE_TEXELS = 0.16;

fn openInCascade(cascade: i32, position: vec3f, normal: vec3f, spread: f32) -> f32 {
  if cascade >= CASCADES {
    return 1.0;
  }
  let offset = normal * (NORMAL_OFFSET * world.shadowTexel * pow(CASCADE_RATIO, f32(cascade)));
  return openInMap(shadowMaps, cascade, world.cascades[cascade], position + offset, spread);
}

/// The cascade is chosen by distance from the eye alone, so shadows do not change when the camera turns or a map moves.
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
  let offset = position + normal * (LIGHT_NORMAL_OFFSET * texel) - light.position;
  let size = abs(offset);
  // The major axis selects the cube's face. `local` has that axis first.
  let largerOfYZ = select(2.0, 1.0, size.y >= size.z);
  let axis = select(largerOfYZ, 0.0, size.x >= max(size.y, size.z));
  let localIfYZ = select(offset.zxy, offset.yzx, axis == 1.0);
  let local = select(localIfYZ, offset, axis == 0.0);
  let range = abs(local.x) + 1e-6;
  let face = vec2f(axis, f32(local.x < 0.0)) + 0.5 + (0.5 * FACE_SCALE) * vec2f(local.y, -local.z) / range;
  let at = vec3f(face / vec2f(3.0, 2.0), 1.0 - LIGHT_NEAR / max(range - LIGHT_DEPTH_BIAS * texel, 1e-6));
  return select(1.0, openAround(shadowMaps, i32(light.shadowLayer), at, spread), light.shadowLayer > 0.0);
}
