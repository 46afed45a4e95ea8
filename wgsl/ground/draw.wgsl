// Draws the terrain: snow, and bare ground where it is too steep or too thin to lie.
import package::glass::optics::{HAS_BALL, skyPastBall, sunPastBall};
import package::ground::baked::unpackBaked;
import package::ground::bare::{Mottling, rockAlbedo, snowCover, turfAlbedo};
import package::ground::clipmap::{clipmap, detailRange, levelAt, placeBits};
import package::ground::depth::snowDepthAt;
import package::ground::mesh::terrainVertex;
import package::ground::place::UNITS_PER_METRE;
import package::ground::snow::{finish, glint, glowThrough, rockColor, snowColor, Surface};
import package::lamp::lamp::lampLightOn;
import package::lib::view::{depthOf, view};
import package::post::opaque::{Opaque, opaque};
import package::sky::light::{hazed, light};
import package::vehicle::car::openPastCar;

struct TerrainPoint {
  @builtin(position) pixel: vec4f,
  @location(0) position: vec3f,
  /// Of the snow, traces aside.
  @location(1) depth: f32,
}

var surfaces: texture_2d_array<f32>;
var colorMap: texture_2d<f32>;
var normalMap: texture_2d<f32>;
var tiling: sampler;

/// Texels along the maps.
const MAP_SIDE = 512.0;
/// The normal map is laid again this many times finer, turned across itself, as the snow's grain.
const GRAIN_REPEATS = 4.0;
/// Its noise is laid in tiles of 2¹⁹ place units, 655 m, as rock.
const ROCK_BITS = 19u;
const ROCK_TILE = 655.36;
/// Beyond these ranges, in metres, the detail is too small to see.
const GLINT_RANGE = 25.0;
const RIPPLE_RANGE = 250.0;

/// Coordinates in a tiling of 2^bits place units. The eye's own are reduced first, which keeps them exact.
fn tiled(offset: vec2f, bits: u32) -> vec2f {
  let eye = vec2f(clipmap.eye & vec2i((1 << bits) - 1));
  return (eye + (offset + clipmap.eyeRemainder) * UNITS_PER_METRE) / f32(1 << bits);
}

fn bakedInLevel(offset: vec2f, level: i32) -> vec4f {
  let bits = placeBits(level).x + u32(firstTrailingBit(clipmap.side));
  return textureSampleLevel(surfaces, tiling, tiled(offset, bits) + 0.5 / f32(clipmap.side), level, 0.0);
}

fn bakedAt(offset: vec2f) -> vec4f {
  let level = levelAt(detailRange(offset), clipmap.reach);
  let baked = bakedInLevel(offset, i32(level));
  if fract(level) == 0.0 {
    return baked;
  }
  return mix(baked, bakedInLevel(offset, i32(level) + 1), fract(level));
}

/// From -1 to 1. `footprint` is the share of a tile that a pixel covers.
fn bumpsAt(uv: vec2f, footprint: f32) -> vec3f {
  return textureSampleLevel(normalMap, tiling, uv, log2(footprint * MAP_SIDE)).rgb * 2.0 - 1.0;
}

/// Glints sit in cells fixed to the ground, of a size that keeps them some pixels apart.
fn glintAt(surface: Surface, offset: vec2f, groundFromPixel: mat2x2f, footprint: f32) -> f32 {
  let bits = u32(clamp(log2(footprint * UNITS_PER_METRE) + 2.5, 3.0, 10.0));
  let at = tiled(offset, bits);
  let fromCrystal = (fract(at) - 0.5) * f32(1 << bits) / UNITS_PER_METRE;
  let pixels = fromCrystal * mat2x2f(
    vec2f(groundFromPixel[1].y, -groundFromPixel[1].x),
    vec2f(-groundFromPixel[0].y, groundFromPixel[0].x),
  ) / determinant(groundFromPixel);
  return glint(surface, (clipmap.eye >> vec2u(bits)) + vec2i(floor(at)), pixels);
}

/// Lays bare ground over the snow's colour, where it shows. It is shaded even where none does: with a branch
/// around it, this shader crashes Firefox on Mesa 22.
fn withBareGround(snow: vec3f, point: TerrainPoint, level: Surface, depth: f32, rough: vec3f, slope: vec2f, noise: Mottling, lamp: vec3f) -> vec3f {
  let upward = level.normal.y;
  let steep = (1.0 - smoothstep(0.67, 0.79, upward + 0.4 * rough.z + 0.2 * rough.x + 0.5 * slope.y)) * saturate((0.88 - upward) * 20.0);
  let rocky = saturate((0.93 - upward) * 10.0);
  let cover = snowCover(depth, noise);
  let bumps = mix(0.5 * noise.grain, 0.6 * rough.xy + 3.0 * slope, rocky);
  let surface = Surface(normalize(level.normal - vec3f(bumps.x, 0.0, bumps.y)), level.toEye, level.sun, level.sky);
  let height = point.position.y + view.eyeHeight + 12.0 * rough.z;
  let strata = bumpsAt(vec2f(height / ROCK_TILE, 0.0), length(point.position) / (view.focalLength * ROCK_TILE)).b;
  let wetness = finish.thawing * snowCover(1.5 * depth, noise);
  let albedo = mix(turfAlbedo(noise, wetness), rockAlbedo(strata, noise), rocky);
  return mix(rockColor(surface, albedo) + albedo * lamp, snow, cover * (1.0 - 0.88 * steep * f32(depth == point.depth)));
}

@vertex
fn vertex(@builtin(instance_index) patchIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> TerrainPoint {
  let corner = terrainVertex(patchIndex, vertexIndex);
  return TerrainPoint(view.clipFromWorld * vec4f(corner.position, 1.0), corner.position, snowDepthAt(corner.place));
}

@fragment
fn fragment(point: TerrainPoint) -> Opaque {
  let offset = point.position.xz;
  let groundFromPixel = mat2x2f(dpdx(offset), dpdy(offset));
  let footprint = sqrt(abs(determinant(groundFromPixel))) + 1e-5;
  let range = length(point.position);
  let baked = unpackBaked(bakedAt(offset));
  let trace = baked.trace * point.depth;
  let packing = saturate(-trace * 14.0);
  let normal = baked.normal;
  let rough = bumpsAt(tiled(offset, ROCK_BITS), footprint / ROCK_TILE);

  let pastCar = openPastCar(point.position, light.toSun);
  let sun = baked.sun * select(1.0, sunPastBall(point.position, light.toSun), HAS_BALL) * pastCar.x;
  let sky = skyPastBall(point.position) * pastCar.y * (1.0 - 0.36 * saturate(-trace * 4.5)) * (1.0 + saturate(trace * 10.0) * 0.15);
  let uv = finish.eyeInTile + offset * finish.tilesPerMetre;
  let tileFootprint = footprint * finish.tilesPerMetre;
  // Ripples come and go with the broad noise, which hides their tiling.
  let exposure = saturate(0.75 + 2.5 * rough.z) * saturate(1.0 - range / RIPPLE_RANGE);
  let ripples = bumpsAt(uv, tileFootprint);
  let grain = bumpsAt(uv.yx * GRAIN_REPEATS, tileFootprint * GRAIN_REPEATS);
  // Pressing flattens the ripples.
  let slope = finish.normalStrength * (0.3 * ripples.xy * exposure * (1.0 - packing) + 0.1 * grain.yx);
  let surface = Surface(normalize(normal - vec3f(slope.x, 0.0, slope.y)), -point.position / range, sun, sky);

  let tint = textureSampleLevel(colorMap, tiling, uv, log2(tileFootprint * MAP_SIDE));
  let lamp = lampLightOn(point.position, surface.normal);
  let sparkle = glintAt(surface, offset, groundFromPixel, footprint) * saturate(1.0 - range / GLINT_RANGE) * (1.0 - 0.7 * packing);
  var color = snowColor(surface, packing, tint) + finish.color * lamp + finish.specular * sparkle * (light.sun * sun + 8.0 * lamp);
  // A rim's shaded side is in its own shadow, so it glows even where the baked sun does not reach.
  color += glowThrough(surface, saturate(trace * 16.0) * pastCar.x * (0.35 + 0.65 * baked.sun));

  let noise = Mottling(rough.z, ripples.z, grain.z, grain.xy);
  color = withBareGround(color, point, Surface(normal, surface.toEye, sun, sky), point.depth + trace, rough, slope, noise, lamp);
  return opaque(hazed(color, -surface.toEye, range), depthOf(view, point.position));
}
