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
  /// With the depth of the snow, traces aside.
  @location(0) positionAndDepth: vec4f,
  @location(1) haze: vec4f,
  /// Metres of snow that have been heaped on the snowpack, and the share of the sky that trees leave open.
  @location(2) heapedAndSky: vec2f,
}

const SPREAD = select(0.0, SOFT, GRAINY);
/// In metres: a cut this deep is fully packed, and a rim this high is wholly loose.
const PACKING_DEPTH = 0.07;
const LOOSE_HEIGHT = 0.06;
/// In metres: the steep side of a heap this deep is snow, and no cliff.
const LEAST_HEAP = 0.08;
/// The floor of a cut this deep sees this share of the sky. A rim sees more than level snow does.
const TRENCH_DEPTH = 0.22;
const SKY_IN_TRENCH = 0.64;
const SKY_ON_RIM = 1.15;
/// The steepest slopes of dunes, of ripples and of grain.
const DUNE_SLOPE = 0.07;
const RIPPLE_SLOPE = 0.25;
const GRAIN_SLOPE = 0.1;
/// A high sun lights all slopes alike, and the snow would look flat. So between these sines of its height, slopes
/// that face away lose up to this share of it, as if grains shaded each other: half of that at this slope.
const HIGH_SUN = vec2f(0.1, 0.55);
const LEE_SHADE = 0.8;
const LEE_SLOPE = 0.055;
/// What makes a full scarp of a slope's square, and the share of the sky that one hides.
const SCARP_GAIN = 3.0;
const SCARP_SHADE = 0.1;
/// The share of a high sun that a cut loses.
const CUT_SHADE = 0.5;
/// How much of the ripples shows on average, and how strongly the broad noise changes that.
const RIPPLED = vec2f(0.75, 2.5);
/// The share of its glints that pressed snow loses, and of its glow that a rim keeps in baked shadow.
const GLINTS_PRESSED_OUT = 0.7;
const GLOW_IN_SHADOW = 0.35;
/// A crystal mirrors a lamp so many times more brightly than the snow around scatters it.
const LAMP_GLINT = 8.0;

/// Snow that scenery hides the sky from also gets less sunlight from the snow around. This share is left.
const SUN_AT_FOOT = 0.45;

/// The shares of the sun and of the sky that all but the terrain leaves open to a point.
fn openAbove(position: vec3f) -> vec2f {
  let sky = shelterAt(world.eye + vec2i(position.xz * UNITS_PER_METRE)).y;
  var open = vec2f(sunPastMeshes(position, vec3f(), SPREAD) * mix(SUN_AT_FOOT, 1.0, sky), sky);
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
  let rippled = saturate(RIPPLED.x + RIPPLED.y * bumps.broad.z) * (1.0 - packing);
  let carved = DUNE_SLOPE * (1.0 - packing) * bumps.dunes + RIPPLE_SLOPE * rippled * bumps.ripples.xy;
  return snowMaterial.normalStrength * (carved + GRAIN_SLOPE * bumps.grain.xy);
}

/// The shares of the sun and of the sky that small relief leaves open. `tilt` is the level part of the normal.
fn openInRelief(bumps: Bumps, tilt: vec2f, packing: f32) -> vec2f {
  let lee = max(-dot(tilt, normalize(daylight.toSun.xz + 1e-4)), 0.0);
  let lit = (1.0 - LEE_SHADE * lee / (lee + LEE_SLOPE)) * (1.0 - CUT_SHADE * packing);
  let steepness = dot(bumps.ripples.xy, bumps.ripples.xy) + 0.7 * dot(bumps.dunes, bumps.dunes);
  let scarp = saturate(SCARP_GAIN * steepness * snowMaterial.normalStrength) * (1.0 - packing);
  return vec2f(mix(1.0, lit, ramp(HIGH_SUN, daylight.toSun.y)), 1.0 - SCARP_SHADE * scarp);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> TerrainPoint {
  let corner = terrainVertex(index);
  let range = length(corner.position);
  // Drifts and the wells under crowns are near, fine things.
  let snowpack = snowpackAt(corner.place, 1.0);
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

/// What shows only from near by: glints, and light through a rim. `open` is the sun's share past all but the terrain.
fn sparkleOn(surface: Surface, footprint: Footprint, lamp: vec3f, worked: vec2f, open: f32) -> vec3f {
  if !GRAINY {
    return vec3f();
  }
  let glint = glintAt(footprint, surface.toEye) * (1.0 - GLINTS_PRESSED_OUT * worked.y);
  // A rim's shaded side is in its own shadow, so it glows even where the baked sun does not reach.
  let glow = glowThrough(surface) * worked.x * min(mix(surface.sun, open, GLOW_IN_SHADOW), 1.0);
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
  // How loose it is, and how packed.
  let worked = saturate(trace / vec2f(LOOSE_HEIGHT, -PACKING_DEPTH));
  let held = trace != 0.0 || (point.heapedAndSky.x > LEAST_HEAP && !FAR);
  let bare = bareAt(position.y + view.eyeHeight, baked.normal.y, depth + trace, held, bumps);
  var crumbs = Crumbs(vec2f(), vec2f(1.0));
  if GRAINY {
    crumbs = crumbsAt(footprint, worked.x, worked.y);
  }

  let slope = mix(snowSlope(bumps, worked.y) + crumbs.slope, bare.slope, bare.share);
  let normal = normalize(baked.normal - vec3f(slope, 0.0).xzy);
  let woods = woodsOver(position, footprint, baked.normal);
  let open = openAbove(position) * vec2f(sunThroughWoods(woods, footprint.range), point.heapedAndSky.y);
  let relief = openInRelief(bumps, normal.xz, worked.y) * mix(crumbs.open, vec2f(1.0), bare.share);
  let shares = vec2f(baked.sun, skyInTrace(trace, worked.x)) * open * relief;
  let surface = Surface(normal, -position / footprint.range, shares.x, shares.y);
  let lamp = lightsOn(position, normal, SPREAD);
  let lighting = daylightOn(surface) + lamp;
  let sparkle = sparkleOn(surface, footprint, lamp, worked, open.x);
  let snow = snowColor(surface, lighting, worked.y, tintAt(footprint)) + sparkle;
  let color = seenThroughWoods(mix(snow, bare.albedo * lighting, bare.share), woods, position, baked);
  return opaque(color * point.haze.a + point.haze.rgb, depthOf(view, position));
}
