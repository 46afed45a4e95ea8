// What meshes that stand outdoors share: the snow that lies on them, and the sun that gets into a crown.
import package::ground::shadow::sunPastTerrain;
import package::ground::snow::snowMaterial;
import package::lib::tiling::tiling;
import package::meshes::mesh::{Instance, MeshVertex, scaleOf};
import package::world::daylight::daylight;
import package::world::shadow::sunPastMeshes;

var normalMap: texture_2d<f32>;

/// Tiles of noise a metre, and a slant that carries it up walls.
const FRAY_SCALE = 0.22;
const FRAY_SLANT = vec2f(0.53, 0.71);
/// How far the noise moves the snow's edge, how wide that edge is, and how far it retreats when little snow lies.
const FRAYING = 1.1;
const SNOW_EDGE = 0.06;
const RETREAT = 1.3;
/// How far the same noise changes a matt surface's brightness.
const MOTTLING = 1.6;
/// How sharply a crown's sunny side gives way to its shaded one.
const SIDE_CONTRAST = 0.9;
/// Vertices are too few to show a crown's shadow on itself. So they look for that of others, from this share of its
/// height toward the sun.
const CROWN_CLEARANCE = 0.55;

/// Where a vertex reads the noise.
fn frayOf(instance: Instance, corner: MeshVertex) -> vec2f {
  return (corner.position.xz + corner.position.y * FRAY_SLANT) * scaleOf(instance) * FRAY_SCALE;
}

/// From -0.5 to 0.5.
fn frayNoiseAt(uv: vec2f) -> f32 {
  return textureSample(normalMap, tiling, uv).b - 0.5;
}

/// From 0 to 1, for a vertex's `snow`. `edge` is the width over which it thins out.
fn snowThinningOut(snow: f32, noise: f32, edge: f32) -> f32 {
  let load = snow + FRAYING * noise - RETREAT * (1.0 - snowMaterial.laden);
  return smoothstep(0.5 - edge, 0.5 + edge, load) * f32(snow > 0.0);
}

fn snowLying(snow: f32, noise: f32) -> f32 {
  return snowThinningOut(snow, noise, SNOW_EDGE);
}

/// Deep in a crown, only the side toward the sun is lit. `offset` is from its foot.
fn sunInCrown(position: vec3f, offset: vec3f, openness: f32, height: f32) -> f32 {
  let sunSide = saturate(0.5 + SIDE_CONTRAST * dot(normalize(offset.xz + 1e-4), daylight.toSun.xz) + daylight.toSun.y);
  let pastOthers = sunPastMeshes(position + daylight.toSun * (CROWN_CLEARANCE * height), vec3f(), 0.0);
  return sunPastTerrain(position) * pastOthers * sunSide * openness * openness;
}
