// Draws what stands in the globe, each vertex where the water makes it appear.
import package::glass::optics::ball;
import package::globe::refraction::refractedImageOf;
import package::globe::relief::figureHeightAt;
import package::lib::hash::{hashCell, unitsFrom};
import package::lib::math::square;
import package::lib::opaque::{Opaque, opaque, PLAIN};
import package::lib::view::{depthOf, view};
import package::meshes::mesh::{instances, MeshVertex, vertices};
import package::meshes::texture::textureColor;
import package::world::daylight::daylight;
import package::world::lights::lightsOn;

struct FigurePoint {
  @builtin(position) pixel: vec4f,
  /// Where refraction makes it appear, relative to the eye.
  @location(0) apparent: vec3f,
  /// Where it is in the globe's own axes, and its cover of snow from 0 to 1.
  @location(1) localAndSnow: vec4f,
  @location(2) color: vec3f,
  @location(3) lighting: vec3f,
  @location(4) emitted: vec3f,
  @location(5) uv: vec2f,
}

const SNOW_ALBEDO = vec3f(0.9, 0.93, 0.97);
/// The water and the snow in it dim the sun to this share.
const SUN_IN_WATER = 0.42;
/// A shadow ray is marched over the figures' height map, in steps that lengthen.
override SHADOW_STEPS: i32 = select(9, 4, PLAIN);
/// In metres: the distances along the ray at which the march starts and ends, and the penumbra's width at each.
const SHADOW_RANGES = vec2f(0.03, 1.0);
const PENUMBRAS = vec2f(0.035, 0.19);
/// The share of the sun that a ray keeps when it just grazes something.
const GRAZING = 0.7;
/// In metres: a shadow ray starts this far off its surface.
const NORMAL_BIAS = 0.02;
/// Sunlight wraps this far past the terminator.
const WRAP = 0.15;
/// The gain on the sky's light, for a vertical wall and for level ground.
const SKY_ON_WALL = 0.95;
const SKY_ON_LEVEL = 1.25;
/// Grains of glitter along a metre.
const GRAINS = 190.0;
/// A grain's phase cycles as the view turns. Its flash falls off by this much for each cycle away from the peak.
const FLASH_SHARPNESS = 60.0;
/// The brightness that a flash adds, as a share of the snow's own.
const FLASH = 1.2;
/// How far the grains fray the snow's edge, and how much their brightness varies.
const FRAYING = 0.25;
const SPECKLE = 0.06;
/// Half the range of snow cover over which a bare surface turns white.
const SNOW_EDGE = 0.08;

fn sunPastFigures(point: vec3f, toSun: vec3f) -> f32 {
  var open = 1.0;
  for (var i = 1; i <= SHADOW_STEPS; i++) {
    let along = square(f32(i) / f32(SHADOW_STEPS));
    let at = point + toSun * mix(SHADOW_RANGES.x, SHADOW_RANGES.y, along);
    open = min(open, saturate(GRAZING + (at.y - figureHeightAt(at.xz)) / mix(PENUMBRAS.x, PENUMBRAS.y, along)));
  }
  return open;
}

fn lightOn(corner: MeshVertex, toSun: vec3f) -> vec3f {
  let wrappedCosine = saturate(mix(dot(corner.normal, toSun), 1.0, WRAP));
  let sun = SUN_IN_WATER * wrappedCosine * sunPastFigures(corner.position + NORMAL_BIAS * corner.normal, toSun);
  let sky = corner.openness * mix(SKY_ON_WALL, SKY_ON_LEVEL, corner.normal.y);
  return daylight.ambient * sky + daylight.sun * sun;
}

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> FigurePoint {
  let instance = instances[instanceIndex];
  let corner = vertices[vertexIndex];
  let position = instance.position + instance.worldFromMesh * corner.position;
  let apparent = refractedImageOf(ball, position).position;
  let lights = lightsOn(position, normalize(instance.worldFromMesh * corner.normal), 0.0);
  return FigurePoint(
    view.clipFromWorld * vec4f(apparent, 1.0),
    apparent,
    vec4f(corner.position, corner.snow),
    corner.color,
    lightOn(corner, daylight.toSun * instance.worldFromMesh) + lights,
    corner.color * corner.glow,
    corner.uv,
  );
}

/// What a point's grain adds to its snow cover, and to the snow's brightness.
struct Glitter {
  fraying: f32,
  brightening: f32,
}

fn glitterAt(point: FigurePoint) -> Glitter {
  if PLAIN {
    return Glitter(0.0, 0.0);
  }
  let grain = vec3u((point.localAndSnow.xyz + 1.0) * GRAINS);
  let dice = unitsFrom(hashCell(grain.xz, grain.y));
  let phase = fract(dice.y + 2.0 * dot(normalize(point.apparent), dice.xzw));
  let flash = FLASH * saturate(1.0 - FLASH_SHARPNESS * abs(phase - 0.5));
  return Glitter(FRAYING * (dice.x - 0.5), SPECKLE * (dice.z - 0.5) + flash);
}

@fragment
fn fragment(point: FigurePoint, @builtin(front_facing) front: bool) -> Opaque {
  let glitter = glitterAt(point);
  let snow = smoothstep(0.5 - SNOW_EDGE, 0.5 + SNOW_EDGE, point.localAndSnow.w + glitter.fraying) * f32(front);
  let color = mix(point.color * textureColor(point.uv), SNOW_ALBEDO * (1.0 + glitter.brightening), snow);
  return opaque(color * max(point.lighting, vec3f()) + max(point.emitted, vec3f()), depthOf(view, point.apparent));
}
