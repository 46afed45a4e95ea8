// Draws the terrain: snow, and bare ground where it is too steep or too thin to lie.
import package::ground::bare::bareAt;
import package::ground::snowpack::snowpackAt;
import package::ground::canopy::skyPastStanding;
import package::ground::crumbs::{Crumbs, crumbsAt};
import package::ground::depth::{driftedAt, snowDepthAt};
import package::ground::glints::glintAt;
import package::ground::maps::{bakedAt, Bumps, bumpsAt, FAR, Footprint, footprintOf, GRAINY, nearnessAt, tintAt};
import package::ground::mesh::terrainVertex;
import package::ground::snow::{daylightOn, glowThrough, snowColor, snowMaterial, Surface};
import package::ground::wooded::{seenThroughWoods, sunThroughWoods, woodsOver};
import package::lib::math::ramp;
import package::lib::opaque::{Opaque, opaque, PLAIN};
import package::lib::place::UNITS_PER_METRE;
import package::lib::view::{depthOf, view};
import package::world::bodies::skyPastBodies;
import package::world::daylight::{daylight, hazeAlong};
import package::world::lens::sunThroughLens;
import package::world::lights::lightsOn;
import package::world::overhead::shelterAt;
import package::world::shadow::{SOFT, sunPastMeshes};
import package::world::world::{HAS_LENS, world};

struct TerrainPoint {
  @builtin(position) pixel: vec4f,
  /// w is the depth of the snow in metres, traces aside.
  @location(0) positionAndDepth: vec4f,
  @location(1) haze: vec4f,
  /// Metres of snow that have been heaped on the snowpack, and the share of the sky that trees leave open.
  @location(2) heapedAndSky: vec2f,
}

/// How a trace has worked the snow. Each runs from 0 to 1.
struct WorkedSnow {
  /// On a rim.
  looseness: f32,
  /// In a cut.
  packing: f32,
}

/// Radius of the shadow maps' filter, in texels.
const SHADOW_SPREAD = select(0.0, SOFT, GRAINY);
/// A cut this many metres deep is fully packed.
const PACKING_DEPTH = 0.07;
/// A rim this many metres high is wholly loose.
const LOOSE_HEIGHT = 0.06;
/// The steep side of a heap this many metres deep is drawn as snow, not as a cliff.
const LEAST_HEAP = 0.08;
/// A cut is darkest from this many metres deep.
const TRENCH_DEPTH = 0.22;
/// Skylight at the bottom of such a cut, and on a rim, relative to level snow.
const SKY_IN_TRENCH = 0.64;
const SKY_ON_RIM = 1.15;
/// The steepest slopes of dunes, of ripples and of grain.
const DUNE_SLOPE = 0.07;
const RIPPLE_SLOPE = 0.25;
const GRAIN_SLOPE = 0.1;
/// A high sun lights all slopes alike, and the snow would look flat. So slopes that face away from it are darkened, as
/// if grains shaded each other. That fades in over this range of the sine of its elevation.
const HIGH_SUN = vec2f(0.1, 0.55);
/// The largest share of the sunlight that such a slope loses.
const BACKSLOPE_SHADE = 0.8;
/// The slope that loses half of that.
const BACKSLOPE_HALF = 0.055;
/// The share of a high sun that a cut loses.
const CUT_SHADE = 0.5;
/// Turns the squared slope of ripples and dunes into how much of a scarp they make, from 0 to 1.
const SCARP_GAIN = 3.0;
/// The share of the sky that a full scarp hides.
const SCARP_SHADE = 0.1;
/// Strength of the ripples on average, from 0 to 1.
const MEAN_RIPPLING = 0.75;
/// Weight of the broad noise in that strength.
const RIPPLING_VARIATION = 2.5;
/// The share of its glints that pressed snow loses.
const GLINTS_PRESSED_OUT = 0.7;
/// The share of its glow that a rim keeps in the terrain's baked shadow.
const GLOW_IN_SHADOW = 0.35;
/// A crystal reflects a lamp this many times more brightly than the snow around scatters it.
const LAMP_GLINT = 8.0;
/// Snow that scenery hides the sky from also gets less sunlight from the snow around. This share is left.
const SUN_AT_FOOT = 0.45;

/// Visibility of the sun (x) and of the sky (y) past meshes, the lens and bodies. The terrain's own shadow is baked.
fn openAbove(position: vec3f) -> vec2f {
  let sky = shelterAt(world.eye + vec2i(position.xz * UNITS_PER_METRE)).y;
  var open = vec2f(sunPastMeshes(position, vec3f(), SHADOW_SPREAD) * mix(SUN_AT_FOOT, 1.0, sky), sky);
  if FAR {
    return open;
  }
  if HAS_LENS {
    open.x *= sunThroughLens(world.lens, world.lensIndex, position, daylight.toSun);
  }
  return open * vec2f(1.0, skyPastBodies(position));
}

fn skyInTrace(rise: f32, looseness: f32) -> f32 {
  return mix(1.0, SKY_IN_TRENCH, saturate(-rise / TRENCH_DEPTH)) * mix(1.0, SKY_ON_RIM, looseness);
}

/// Ripples come and go with the broad noise, which hides their tiling, and pressing flattens them.
fn snowSlope(bumps: Bumps, packing: f32) -> vec2f {
  let rippled = saturate(MEAN_RIPPLING + RIPPLING_VARIATION * bumps.broad.z) * (1.0 - packing);
  let carved = DUNE_SLOPE * (1.0 - packing) * bumps.dunes + RIPPLE_SLOPE * rippled * bumps.ripples.xy;
  return snowMaterial.normalStrength * (carved + GRAIN_SLOPE * bumps.grain.xy);
}

/// Visibility of the sun (x) and of the sky (y) past bumps too small for the clipmap. `tilt` is normal.xz.
fn openInRelief(bumps: Bumps, tilt: vec2f, packing: f32) -> vec2f {
  let backslope = max(-dot(tilt, normalize(daylight.toSun.xz + 1e-4)), 0.0);
  let lit = (1.0 - BACKSLOPE_SHADE * backslope / (backslope + BACKSLOPE_HALF)) * (1.0 - CUT_SHADE * packing);
  let steepness = dot(bumps.ripples.xy, bumps.ripples.xy) + 0.7 * dot(bumps.dunes, bumps.dunes);
  let scarp = saturate(SCARP_GAIN * steepness * snowMaterial.normalStrength) * (1.0 - packing);
  return vec2f(mix(1.0, lit, ramp(HIGH_SUN, daylight.toSun.y)), 1.0 - SCARP_SHADE * scarp);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> TerrainPoint {
  let corner = terrainVertex(index);
  let range = length(corner.position);
  let snowpack = snowpackAt(corner.place, 1.0);
  // Drifts and the hollows under crowns are too small to matter far off, or with plain shading.
  let depth = select(snowDepthAt(corner.place), snowpack.depth, FAR || PLAIN);
  var sky = 1.0;
  if GRAINY {
    sky = mix(1.0, skyPastStanding(corner.place), nearnessAt(range));
  }
  return TerrainPoint(
    view.clipFromWorld * vec4f(corner.position, 1.0),
    vec4f(corner.position, depth),
    hazeAlong(corner.position / range, range),
    vec2f(select(driftedAt(corner.place) * snowpack.bulk, 0.0, FAR), sky),
  );
}

/// What shows only from near by: glints, and light through a rim. `open` is the sun's visibility, terrain aside.
fn sparkleOn(surface: Surface, footprint: Footprint, lamp: vec3f, worked: WorkedSnow, open: f32) -> vec3f {
  if !GRAINY {
    return vec3f();
  }
  let glint = glintAt(footprint, surface.toEye) * (1.0 - GLINTS_PRESSED_OUT * worked.packing);
  // A rim's shaded side is in its own shadow, so it glows even where the baked sun does not reach.
  let glow = glowThrough(surface) * worked.looseness * min(mix(surface.sun, open, GLOW_IN_SHADOW), 1.0);
  return snowMaterial.specular * glint * (daylight.sun * surface.sun + LAMP_GLINT * lamp) + glow;
}

@fragment
fn fragment(point: TerrainPoint) -> Opaque {
  let position = point.positionAndDepth.xyz;
  let depth = point.positionAndDepth.w;
  let footprint = footprintOf(position);
  let baked = bakedAt(footprint.offset);
  let bumps = bumpsAt(footprint);
  let trace = clamp(baked.rise, -depth, depth);
  let worked = WorkedSnow(saturate(trace / LOOSE_HEIGHT), saturate(trace / -PACKING_DEPTH));
  let held = trace != 0.0 || (point.heapedAndSky.x > LEAST_HEAP && !FAR);
  let bare = bareAt(position.y + view.eyeHeight, baked.normal.y, depth + trace, held, bumps);
  var crumbs = Crumbs(vec2f(), vec2f(1.0));
  if GRAINY {
    crumbs = crumbsAt(footprint, worked.looseness, worked.packing);
  }

  let slope = mix(snowSlope(bumps, worked.packing) + crumbs.slope, bare.slope, bare.share);
  let normal = normalize(baked.normal - vec3f(slope, 0.0).xzy);
  let woods = woodsOver(position, footprint, baked.normal);
  let open = openAbove(position) * vec2f(sunThroughWoods(woods, footprint.range), point.heapedAndSky.y);
  let relief = openInRelief(bumps, normal.xz, worked.packing) * mix(crumbs.open, vec2f(1.0), bare.share);
  let shares = vec2f(baked.sun, skyInTrace(trace, worked.looseness)) * open * relief;
  let surface = Surface(normal, -position / footprint.range, shares.x, shares.y);
  let lamp = lightsOn(position, normal, SHADOW_SPREAD);
  let lighting = daylightOn(surface) + lamp;
  let sparkle = sparkleOn(surface, footprint, lamp, worked, open.x);
  let snow = snowColor(surface, lighting, worked.packing, tintAt(footprint)) + sparkle;
  let color = seenThroughWoods(mix(snow, bare.albedo * lighting, bare.share), woods, position, baked);
  return opaque(color * point.haze.a + point.haze.rgb, depthOf(view, position));
}
