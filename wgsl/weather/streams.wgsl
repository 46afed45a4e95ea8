// Blowing snow: low streams that snake over the ground. They are a thin slab of fog, with no particles.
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

/// Metres across a tile of the streams' noise, along the wind and across it.
const STREAM_TILE_LENGTH = 48.0;
const STREAM_TILE_WIDTH = 9.0;
const STREAM_TILE = vec2f(STREAM_TILE_LENGTH, STREAM_TILE_WIDTH);
/// The same for the noise that bends them.
const BEND_TILE = 40.0;
/// The slab is sampled on this many sheets, which follow the ground and are `SHEET_SPACING` metres apart.
const SHEETS = 4;
const SHEET_SPACING = 0.16;
/// In 1/m, in the thick of a stream.
const STREAM_EXTINCTION = 0.9;
/// A stream starts where the noise is above this.
const THRESHOLD = 0.54;
/// How much full strength lowers that threshold, and how much each metre of height raises it.
const THRESHOLD_BY_STRENGTH = 0.07;
const THRESHOLD_BY_HEIGHT = 0.13;
/// The range of the noise over which a stream's edge fades in.
const STREAM_EDGE = 0.22;
/// Texels along a side of `clouds`.
const CLOUD_TEXELS = 512.0;
/// How far streams snake sideways, in metres.
const SNAKING = 5.0;
/// A longer ray is taken to end after this many metres.
const FARTHEST = 2000.0;
/// Streams fade out over snow that is less deep than this, in metres.
const LOOSE_DEPTH = 0.02;
/// Shadows on the streams are looked up this many metres above the ray's end.
const LIT_AT = 0.5;
/// The least slope that a ray is taken to have: for finding where it crosses the sheets, and for its path in them.
const LEAST_CROSSING_SLOPE = 0.03;
const LEAST_PATH_SLOPE = 0.12;
/// The gain on the sky's light.
const STREAM_SKY = 1.25;
/// The share of the sun that is scattered in all directions, and the gain on forward scattering.
const STREAM_ISOTROPIC = 0.32;
const STREAM_FORWARD = 0.8;

/// The streams' density from 0 to 1, at a point given along the wind and across it. Streams thin out with height.
fn streamAt(point: vec2f, height: f32, mip: f32) -> f32 {
  let noise = textureSampleLevel(clouds, tiling, streams.eyeInTile + point / STREAM_TILE, mip);
  let bias = dot(vec3f(-THRESHOLD, THRESHOLD_BY_STRENGTH, -THRESHOLD_BY_HEIGHT), vec3f(1.0, streams.strength, height));
  return smoothstep(0.0, STREAM_EDGE, 0.5 * (noise.r + noise.g) + bias);
}

/// Steps back along a ray from where it ends, to where it crossed each sheet, and sums the density there.
fn opticalDepthTo(end: vec3f, ray: vec3f, range: f32) -> f32 {
  let endHeight = heightAboveTerrain(end);
  let steepness = max((clipmap.altitude - endHeight) / range, LEAST_CROSSING_SLOPE);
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
  return STREAM_EXTINCTION * streams.strength * thickness * SHEET_SPACING / max(steepness, LEAST_PATH_SLOPE);
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let ray = rayThrough(pixel.xy);
  let range = textureLoad(sceneDepth, vec2i(pixel.xy), 0).r / dot(ray, view.forward);
  let end = ray * min(range, FARTHEST);
  let loose = saturate(snowDepthAt(clipmap.eye + vec2i(end.xz * UNITS_PER_METRE)) / LOOSE_DEPTH);
  let alpha = loose * (1.0 - exp(-opticalDepthTo(end, ray, range)));
  let phase = STREAM_ISOTROPIC + STREAM_FORWARD * forwardScatter(dot(ray, daylight.toSun));
  let lit = end + vec3f(0.0, LIT_AT, 0.0);
  let sun = daylight.sun * phase * sunPastTerrain(lit) * sunPastMeshes(lit, vec3f(), 0.0);
  return vec4f(hazed(STREAM_SKY * daylight.ambient + sun, ray, range), 1.0) * alpha;
}
