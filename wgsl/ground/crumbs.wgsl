// Churned snow: lumps on a trace's rim and crumbs strewn around it, each with its shadow.
import package::ground::baked::unpackBaked;
import package::ground::clipmap::{clipmap, detailRange, levelAt};
import package::ground::maps::{bakedInLevel, Footprint, tiled};
import package::lib::tiling::tiling;
import package::world::daylight::daylight;

struct Crumbs {
  slope: vec2f,
  /// The shares of the sun and of the sky that they leave.
  open: vec2f,
}

var crumbMap: texture_2d<f32>;

/// A tile is 2¹⁰ place units across: so many metres, and so many texels.
const CRUMB_BITS = 10u;
const CRUMB_TILE = 1.28;
const CRUMB_TEXELS = 256.0;
/// In metres: the height of the map's tallest lump, and the pixel from which none shows.
const TALLEST = 0.09;
const COARSEST = 0.12;
/// Crumbs lie as far from a trace as this level blurs it. A trace of so many metres leaves this share of them.
const STREWING_LEVEL = 3;
const STREWING = vec2f(0.03, 0.3);
/// The metres toward the sun at which to look for what shades a point, and the softness of that shadow.
const LOOKS = vec2f(0.025, 0.06);
const SOFTNESS = 0.02;
const STEEPEST = 1.0;
/// The share of the sky that is left between lumps, and on top of one.
const SKY_AMONG = vec2f(0.8, 1.25);

/// The slope, and the height in metres.
fn crumbAt(uv: vec2f, mip: f32, churn: f32) -> vec3f {
  let texel = textureSampleLevel(crumbMap, tiling, uv, mip);
  return vec3f(STEEPEST * (2.0 * texel.xy - 1.0), TALLEST * texel.z) * saturate(8.0 * (1.15 * churn - texel.a));
}

/// `looseness` and `packing` run from 0 to 1: on a rim, and in a cut.
fn crumbsAt(footprint: Footprint, looseness: f32, packing: f32) -> Crumbs {
  let level = max(i32(ceil(levelAt(detailRange(footprint.offset), clipmap.reach))), STREWING_LEVEL);
  let strewn = STREWING.y * saturate(abs(unpackBaked(bakedInLevel(footprint.offset, level)).rise) / STREWING.x);
  let churn = max(sqrt(looseness), strewn * (1.0 - 0.5 * packing));
  let shown = saturate(2.0 - 2.0 * footprint.width / COARSEST);
  if churn * shown == 0.0 {
    return Crumbs(vec2f(), vec2f(1.0));
  }
  let uv = tiled(footprint.offset, CRUMB_BITS);
  let mip = log2(footprint.width * (CRUMB_TEXELS / CRUMB_TILE));
  let here = crumbAt(uv, mip, churn);
  let sunward = daylight.toSun.xz / CRUMB_TILE;
  let ahead = vec2f(crumbAt(uv + LOOKS.x * sunward, mip, churn).z, crumbAt(uv + LOOKS.y * sunward, mip, churn).z);
  let under = ahead - here.z - LOOKS * daylight.toSun.y;
  let sun = 1.0 - saturate(max(under.x, under.y) / SOFTNESS);
  let sky = mix(1.0, mix(SKY_AMONG.x, SKY_AMONG.y, here.z / TALLEST), looseness);
  return Crumbs(here.xy * shown, mix(vec2f(1.0), vec2f(sun, sky), shown));
}
