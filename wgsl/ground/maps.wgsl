// What the terrain reads for a pixel: the baked clipmap, and the snow's tiling maps.
import package::ground::baked::{Baked, unpackBaked};
import package::ground::clipmap::{clipmap, detailRange, levelAt, placeBits};
import package::ground::snow::snowMaterial;
import package::lib::opaque::PLAIN;
import package::lib::place::UNITS_PER_METRE;
import package::lib::tiling::tiling;

/// True for patches beyond `snowMaterial.rippleRange`, which skip all that is too small to see there.
override FAR: bool = false;
/// True where the finest details are drawn: grain, crumbs and glints.
override GRAINY: bool = !FAR && !PLAIN;

/// The ground that a pixel covers.
struct Footprint {
  /// From the eye, in metres.
  offset: vec2f,
  range: f32,
  /// The side of a square of the same area.
  width: f32,
  groundFromPixel: mat2x2f,
}

/// Each is a slope in x and y and noise in z, all from -1 to 1. The noise has features of about 80 m, 1 m and 0.3 m.
struct Bumps {
  broad: vec3f,
  /// The slope of the ripples laid again as dunes.
  dunes: vec2f,
  ripples: vec3f,
  grain: vec3f,
}

var surfaces: texture_2d_array<f32>;
var colorMap: texture_2d<f32>;
var normalMap: texture_2d<f32>;

/// Texels along the colour and normal maps: `SURFACE_SIDE` in src/core/files/forms.ts.
const MAP_SIDE = 512.0;
/// The normal map is laid again this many times finer, with its axes swapped, as the snow's grain.
const GRAIN_REPEATS = 4.0;
/// It is also laid in tiles of 2¹⁹ place units, 655 m, as rock.
const BROAD_BITS = 19u;
const BROAD_TILE = 655.36;
/// And in tiles of 2¹⁵, 41 m, as dunes.
const DUNE_BITS = 15u;
const DUNE_TILE = 40.96;
/// Ripples and grain fade over this last share of their range.
const FADING_SHARE = 0.5;

fn footprintOf(position: vec3f) -> Footprint {
  let groundFromPixel = mat2x2f(dpdx(position.xz), dpdy(position.xz));
  return Footprint(position.xz, length(position), sqrt(abs(determinant(groundFromPixel))) + 1e-5, groundFromPixel);
}

/// Coordinates in a tiling of 2^bits place units. The eye's own are reduced first, which keeps them exact.
fn tiled(offset: vec2f, bits: u32) -> vec2f {
  let eye = vec2f(clipmap.eye & vec2i((1 << bits) - 1));
  return (eye + (offset + clipmap.eyeRemainder) * UNITS_PER_METRE) / f32(1 << bits);
}

fn bakedInLevel(offset: vec2f, level: i32) -> vec4f {
  let bits = placeBits(level).x + clipmap.sideBits;
  return textureSampleLevel(surfaces, tiling, tiled(offset, bits) + 0.5 / f32(clipmap.side), level, 0.0);
}

fn bakedAt(offset: vec2f) -> Baked {
  let level = levelAt(detailRange(offset), clipmap.reach);
  var texel = bakedInLevel(offset, i32(level));
  if !PLAIN {
    if fract(level) > 0.0 {
      texel = mix(texel, bakedInLevel(offset, i32(level) + 1), fract(level));
    }
  }
  return unpackBaked(texel);
}

/// The normal map's slope in x and y, and its noise in z, all from -1 to 1.
fn slopesAt(uv: vec2f, mip: f32) -> vec3f {
  return textureSampleLevel(normalMap, tiling, uv, mip).rgb * 2.0 - 1.0;
}

/// Coordinates in the tiling of the colour map and the ripples.
fn inTile(footprint: Footprint) -> vec2f {
  return snowMaterial.eyeInTile + footprint.offset * snowMaterial.tilesPerMetre;
}

fn mipInTile(footprint: Footprint) -> f32 {
  return log2(footprint.width * snowMaterial.tilesPerMetre * MAP_SIDE);
}

/// From 1 near the eye to 0 where the far patches start.
fn nearnessAt(range: f32) -> f32 {
  return saturate((1.0 - range / snowMaterial.rippleRange) / FADING_SHARE);
}

fn bumpsAt(footprint: Footprint) -> Bumps {
  var bumps: Bumps;
  bumps.broad = slopesAt(tiled(footprint.offset, BROAD_BITS), log2(footprint.width * (MAP_SIDE / BROAD_TILE)));
  if !PLAIN {
    bumps.dunes = slopesAt(tiled(footprint.offset, DUNE_BITS), log2(footprint.width * (MAP_SIDE / DUNE_TILE))).xy;
  }
  let nearness = nearnessAt(footprint.range);
  if !FAR {
    bumps.ripples = nearness * slopesAt(inTile(footprint), mipInTile(footprint));
  }
  if GRAINY {
    let grain = slopesAt(inTile(footprint).yx * GRAIN_REPEATS, mipInTile(footprint) + log2(GRAIN_REPEATS));
    bumps.grain = nearness * grain.yxz;
  }
  return bumps;
}

/// The colour map, with the specular map in alpha.
fn tintAt(footprint: Footprint) -> vec4f {
  return textureSampleLevel(colorMap, tiling, inTile(footprint), mipInTile(footprint));
}
