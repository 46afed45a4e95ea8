// Draws the terrain: snow, and bare ground where it is too steep or too thin to lie.
import package::ground::bare::bareAt;
import package::ground::blanket::blanketAt;
import package::ground::depth::snowDepthAt;
import package::ground::glints::glintAt;
import package::ground::maps::{bakedAt, Bumps, bumpsAt, FAR, footprintOf, GRAINY, tintAt};
import package::ground::mesh::terrainVertex;
import package::ground::snow::{daylightOn, glowThrough, snowColor, snowMaterial, Surface};
import package::lib::math::square;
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
}

const SPREAD = select(0.0, SOFT, GRAINY);
/// In metres: a cut this deep is fully packed, and a rim this high is wholly loose.
const PACKING_DEPTH = 0.07;
const LOOSE_HEIGHT = 0.06;
/// The floor of a cut this deep sees this share of the sky. A rim sees more than level snow does.
const TRENCH_DEPTH = 0.22;
const SKY_IN_TRENCH = 0.64;
const SKY_ON_RIM = 1.15;
/// The steepest slopes of ripples and of grain.
const RIPPLE_SLOPE = 0.25;
const GRAIN_SLOPE = 0.1;
/// Under a sun overhead, gentle slopes are shaded as if so much steeper again, or the snow would look flat.
const HIGH_SUN_RELIEF = 14.0;
const GENTLE_SLOPE = 0.07;
/// How much of the ripples shows on average, and how strongly the broad noise changes that.
const RIPPLED = vec2f(0.75, 2.5);
/// The share of its glints that pressed snow loses, and of its glow that a rim keeps in baked shadow.
const GLINTS_PRESSED_OUT = 0.7;
const GLOW_IN_SHADOW = 0.35;
/// A crystal mirrors a lamp so many times more brightly than the snow around scatters it.
const LAMP_GLINT = 8.0;

/// The shares of the sun and of the sky that all but the terrain leaves open to a point.
fn openAbove(position: vec3f) -> vec2f {
  let sky = shelterAt(world.eye + vec2i(position.xz * UNITS_PER_METRE)).y;
  var open = vec2f(sunPastMeshes(position, vec3f(), SPREAD), sky);
  if FAR {
    return open;
  }
  if HAS_LENS {
    open.x *= sunThroughLens(world.lens, world.lensIndex, position, daylight.toSun);
  }
  return open * vec2f(1.0, skyPastBodies(position));
}

/// Ripples come and go with the broad noise, which hides their tiling, and pressing flattens them.
fn snowSlope(bumps: Bumps, packing: f32) -> vec2f {
  let rippled = saturate(RIPPLED.x + RIPPLED.y * bumps.broad.z) * (1.0 - packing);
  return snowMaterial.normalStrength * (RIPPLE_SLOPE * rippled * bumps.ripples.xy + GRAIN_SLOPE * bumps.grain.xy);
}

fn shadingNormal(baked: vec3f, slope: vec2f) -> vec3f {
  let tilt = baked.xz - slope;
  let gain = 1.0 + HIGH_SUN_RELIEF * square(square(daylight.toSun.y)) / (1.0 + length(tilt) / GENTLE_SLOPE);
  return normalize(vec3f(gain * tilt, baked.y).xzy);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> TerrainPoint {
  let corner = terrainVertex(index);
  let range = length(corner.position);
  // Drifts and the wells under crowns are near, fine things.
  let depth = select(snowDepthAt(corner.place), blanketAt(corner.place, 1.0).depth, FAR || PLAIN);
  return TerrainPoint(
    view.clipFromWorld * vec4f(corner.position, 1.0),
    vec4f(corner.position, depth),
    hazeAlong(corner.position / range, range),
  );
}

@fragment
fn fragment(point: TerrainPoint) -> Opaque {
  let position = point.positionAndDepth.xyz;
  let depth = point.positionAndDepth.w;
  let footprint = footprintOf(position);
  let baked = bakedAt(footprint.offset);
  let bumps = bumpsAt(footprint);
  let trace = clamp(baked.rise, -depth, depth);
  let packing = saturate(-trace / PACKING_DEPTH);
  let looseness = saturate(trace / LOOSE_HEIGHT);
  let bare = bareAt(position.y + view.eyeHeight, baked.normal.y, depth + trace, trace != 0.0, bumps);

  let slope = mix(snowSlope(bumps, packing), bare.slope, bare.share);
  let normal = shadingNormal(baked.normal, slope);
  let open = openAbove(position);
  let sky = mix(1.0, SKY_IN_TRENCH, saturate(-trace / TRENCH_DEPTH)) * mix(1.0, SKY_ON_RIM, looseness);
  let surface = Surface(normal, -position / footprint.range, baked.sun * open.x, sky * open.y);
  let lamp = lightsOn(position, normal, SPREAD);
  let lighting = daylightOn(surface) + lamp;

  var snow = snowColor(surface, lighting, packing, tintAt(footprint));
  if GRAINY {
    let glint = glintAt(footprint, surface.toEye) * (1.0 - GLINTS_PRESSED_OUT * packing);
    snow += snowMaterial.specular * glint * (daylight.sun * surface.sun + LAMP_GLINT * lamp);
    // A rim's shaded side is in its own shadow, so it glows even where the baked sun does not reach.
    snow += glowThrough(surface) * looseness * min(open.x, 1.0) * mix(GLOW_IN_SHADOW, 1.0, baked.sun);
  }
  let color = mix(snow, bare.albedo * lighting, bare.share);
  return opaque(color * point.haze.a + point.haze.rgb, depthOf(view, position));
}
