// What meshes that stand outdoors share: the snow that lies on them, and the sun that gets into a crown.
import package::ground::shadow::sunPastTerrain;
import package::ground::snow::snowMaterial;
import package::lib::tiling::tiling;
import package::meshes::mesh::{Instance, MeshVertex, scaleOf};
import package::world::daylight::daylight;
import package::world::shadow::sunPastMeshes;

var normalMap: texture_2d<f32>;

/// Tiles in a metre of the noise that frays the snow's edge.
const FRAY_SCALE = 0.22;
/// Shift of that noise for each unit of height, so that it does not streak down walls.
const FRAY_SLANT = vec2f(0.53, 0.71);
/// Weight of the noise, added to a vertex's `snow`.
const FRAYING = 1.1;
/// Half the span of `snow` over which the edge turns white.
const SNOW_EDGE = 0.06;
/// Taken from `snow` when none lies on the ground.
const RETREAT = 1.3;
/// How far the same noise changes a matt surface's brightness.
const MOTTLING = 1.6;
/// How sharply a crown's sunny side gives way to its shaded one.
const SIDE_CONTRAST = 0.9;
/// A crown has too few vertices to show its own shadow. So they read the shadow maps from this share of its height
/// toward the sun, where only other things can shade them.
const CROWN_CLEARANCE = 0.55;

/// Where a vertex reads the noise.
fn frayOf(instance: Instance, corner: MeshVertex) -> vec2f {
  return (corner.position.xz + corner.position.y * FRAY_SLANT) * scaleOf(instance) * FRAY_SCALE;
}

/// From -0.5 to 0.5.
fn frayNoiseAt(uv: vec2f) -> f32 {
  return textureSample(normalMap, tiling, uv).b - 0.5;
}

/// The share of a surface that snow hides, for a vertex's `snow`. `edge` is as `SNOW_EDGE`.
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
