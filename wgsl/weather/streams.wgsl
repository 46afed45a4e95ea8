// Blowing snow: low streams that snake over the ground. They are a thin layer of cloud, with no particles.
import package::ground::clipmap::clipmap;
import package::ground::depth::snowDepthAt;
import package::ground::shadow::{heightAboveTerrain, sunPastTerrain};
import package::lib::math::rotate;
import package::lib::place::UNITS_PER_METRE;
import package::lib::tiling::tiling;
import package::lib::view::{rayThrough, view};
import package::world::daylight::{daylight, forwardScatter, hazed};
import package::world::shadow::sunPastMeshes;

struct Streams {
  downwind: vec2f,
  /// Where the eye is in the texture, along the wind and across it; and the same for the slower bends.
  eyeInTile: vec2f,
  eyeInBends: vec2f,
  /// From 0 to 1.
  strength: f32,
}

var<uniform> streams: Streams;
var sceneDepth: texture_2d<f32>;
var clouds: texture_2d<f32>;

/// Metres across a tile of the texture, as in src/systems/weather/veils.ts.
const STREAM_TILE = vec2f(48.0, 9.0);
const BEND_TILE = 40.0;
/// The heights at which the layer is sampled are this many metres apart.
const SHEETS = 4;
const SHEET_SPACING = 0.16;
/// In 1/m, in the thick of a stream.
const STREAM_EXTINCTION = 0.9;
/// The noise at which a stream starts, and what strength and each metre of height change that by; and its soft edge.
const STREAMING = vec3f(-0.54, 0.07, -0.13);
const STREAM_EDGE = 0.22;
const CLOUD_TEXELS = 512.0;
/// In metres: how far streams snake and are drawn, the snow that they need, and the height at which they are lit.
const SNAKING = 5.0;
const FARTHEST = 2000.0;
const LOOSE_DEPTH = 0.02;
const LIT_AT = 0.5;
/// The shallowest slopes at which a ray is taken to cross the sheets: for where it does, and for its path in them.
const SHALLOWEST = vec2f(0.03, 0.12);
/// The shares that they scatter: of the sky, and of the sun all round and forward.
const STREAM_SHINE = vec3f(1.25, 0.32, 0.8);

/// From 0 to 1, at a point given along the wind and across it. Streams thin out with height.
fn streamAt(point: vec2f, height: f32, mip: f32) -> f32 {
  let noise = textureSampleLevel(clouds, tiling, streams.eyeInTile + point / STREAM_TILE, mip);
  return smoothstep(0.0, STREAM_EDGE, 0.5 * (noise.r + noise.g) + dot(STREAMING, vec3f(1.0, streams.strength, height)));
}

/// Back along a ray from where it ends, to where it crossed each sheet.
fn opticalDepthTo(end: vec3f, ray: vec3f, range: f32) -> f32 {
  let endHeight = heightAboveTerrain(end);
  let steepness = max((clipmap.altitude - endHeight) / range, SHALLOWEST.x);
  let toWind = streams.downwind * vec2f(1.0, -1.0);
  let mip = log2(range / view.focalLength * CLOUD_TEXELS / STREAM_TILE.y * inverseSqrt(steepness));
  let bend = textureSampleLevel(clouds, tiling, streams.eyeInBends + rotate(end.xz, toWind) / BEND_TILE, 3.0).r;
  var thickness = 0.0;
  for (var sheet = 0; sheet < SHEETS; sheet++) {
    let height = (f32(sheet) + 0.5) * SHEET_SPACING;
    let back = (height - endHeight) / steepness;
    let point = rotate(end.xz - ray.xz * back, toWind) + vec2f(0.0, SNAKING * bend);
    let crossed = saturate((height - endHeight) / SHEET_SPACING + 0.5) * saturate(range - back);
    thickness += streamAt(point, height, mip) * crossed;
  }
  return STREAM_EXTINCTION * streams.strength * thickness * SHEET_SPACING / max(steepness, SHALLOWEST.y);
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let ray = rayThrough(pixel.xy);
  let range = textureLoad(sceneDepth, vec2i(pixel.xy), 0).r / dot(ray, view.forward);
  let end = ray * min(range, FARTHEST);
  let loose = saturate(snowDepthAt(clipmap.eye + vec2i(end.xz * UNITS_PER_METRE)) / LOOSE_DEPTH);
  let alpha = loose * (1.0 - exp(-opticalDepthTo(end, ray, range)));
  let shine = STREAM_SHINE.y + STREAM_SHINE.z * forwardScatter(dot(ray, daylight.toSun));
  let lit = end + vec3f(0.0, LIT_AT, 0.0);
  let sun = daylight.sun * shine * sunPastTerrain(lit) * sunPastMeshes(lit, vec3f(), 0.0);
  return vec4f(hazed(STREAM_SHINE.x * daylight.ambient + sun, ray, range), 1.0) * alpha;
}
