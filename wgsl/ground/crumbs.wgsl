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

/// A tile of the map is 2 to this power place units across.
const CRUMB_BITS = 10u;
/// The same, in metres.
const CRUMB_TILE = 1.28;
/// Texels along the map.
const CRUMB_TEXELS = 256.0;
/// Height of the map's tallest lump, in metres.
const TALLEST_LUMP = 0.09;
/// The steepest slope in the map.
const STEEPEST_LUMP = 1.0;
/// Crumbs have faded out where a pixel covers this many metres.
const COARSEST_CRUMBED = 0.12;
/// Crumbs lie as far from a trace as this level of the clipmap blurs it.
const STREWING_LEVEL = 3;
/// The blurred rise or cut, in metres, beside which the most crumbs lie.
const STREWING_RISE = 0.03;
/// The churn there.
const STREWN_CHURN = 0.3;
/// The two distances toward the sun at which to look for a lump that shades a point, in metres.
const SHADOW_TAPS = vec2f(0.025, 0.06);
/// Height of that shadow's penumbra, in metres.
const LUMP_PENUMBRA = 0.02;
/// Skylight between lumps and on top of one, relative to level snow.
const SKY_BETWEEN_LUMPS = 0.8;
const SKY_ON_LUMP = 1.25;

/// The slope, and the height in metres. `churn` runs from 0 to 1, and a lump shows once that passes its texels' alpha.
fn crumbAt(uv: vec2f, mip: f32, churn: f32) -> vec3f {
  let texel = textureSampleLevel(crumbMap, tiling, uv, mip);
  let presence = saturate(8.0 * (1.15 * churn - texel.a));
  return vec3f(STEEPEST_LUMP * (2.0 * texel.xy - 1.0), TALLEST_LUMP * texel.z) * presence;
}

/// `looseness` runs from 0 to 1 on a rim, and `packing` in a cut.
fn crumbsAt(footprint: Footprint, looseness: f32, packing: f32) -> Crumbs {
  let level = max(i32(ceil(levelAt(detailRange(footprint.offset), clipmap.reach))), STREWING_LEVEL);
  let blurredRise = unpackBaked(bakedInLevel(footprint.offset, level)).rise;
  let strewn = STREWN_CHURN * saturate(abs(blurredRise) / STREWING_RISE);
  let churn = max(sqrt(looseness), strewn * (1.0 - 0.5 * packing));
  let shown = saturate(2.0 - 2.0 * footprint.width / COARSEST_CRUMBED);
  if churn * shown == 0.0 {
    return Crumbs(vec2f(), vec2f(1.0));
  }
  let uv = tiled(footprint.offset, CRUMB_BITS);
  let mip = log2(footprint.width * (CRUMB_TEXELS / CRUMB_TILE));
  let here = crumbAt(uv, mip, churn);
  let sunward = daylight.toSun.xz / CRUMB_TILE;
  let tapHeights = vec2f(
    crumbAt(uv + SHADOW_TAPS.x * sunward, mip, churn).z,
    crumbAt(uv + SHADOW_TAPS.y * sunward, mip, churn).z,
  );
  let aboveRay = tapHeights - here.z - SHADOW_TAPS * daylight.toSun.y;
  let sun = 1.0 - saturate(max(aboveRay.x, aboveRay.y) / LUMP_PENUMBRA);
  let sky = mix(1.0, mix(SKY_BETWEEN_LUMPS, SKY_ON_LUMP, here.z / TALLEST_LUMP), looseness);
  return Crumbs(here.xy * shown, mix(vec2f(1.0), vec2f(sun, sky), shown));
}
