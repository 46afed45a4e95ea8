// Draws what stands in the globe, each vertex where the water makes it appear.
import package::glass::optics::ball;
import package::glass::refraction::apparitionOf;
import package::globe::lamps::lamplightOn;
import package::globe::relief::figureHeightAt;
import package::lib::hash::{hashCell, unitsFrom};
import package::lib::view::{depthOf, view};
import package::meshes::mesh::{instances, vertices};
import package::meshes::texture::textureColor;
import package::post::opaque::{Opaque, opaque};
import package::sky::light::light;

struct FigurePoint {
  @builtin(position) pixel: vec4f,
  /// Where it appears; and where it is in the globe, with how much snow lies there.
  @location(0) apparent: vec3f,
  @location(1) localAndSnow: vec4f,
  @location(2) color: vec3f,
  @location(3) lighting: vec3f,
  @location(4) emitted: vec3f,
  @location(5) uv: vec2f,
}

const SNOW_ALBEDO = vec3f(0.9, 0.93, 0.97);
/// The water and the snow in it dim the sun to this share.
const SUN_IN_WATER = 0.62;
const SHADOW_STEPS = 9;
/// Grains of glitter along a metre.
const GRAINS = 190.0;

fn sunPastFigures(point: vec3f, toSun: vec3f) -> f32 {
  var open = 1.0;
  for (var i = 1; i <= SHADOW_STEPS; i++) {
    let range = 0.03 + 0.012 * f32(i * i);
    let at = point + toSun * range;
    open = min(open, saturate(0.7 + (at.y - figureHeightAt(at.xz)) / (0.03 + 0.16 * range)));
  }
  return open;
}

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> FigurePoint {
  let instance = instances[instanceIndex];
  let corner = vertices[vertexIndex];
  let apparent = apparitionOf(ball, instance.position + instance.worldFromMesh * corner.position).position;
  let toSun = light.toSun * instance.worldFromMesh;
  let sun = saturate(dot(corner.normal, toSun) * 0.85 + 0.15) * sunPastFigures(corner.position + 0.02 * corner.normal, toSun);
  let lighting = light.ambient * corner.openness * (0.95 + 0.3 * corner.normal.y) + light.sun * SUN_IN_WATER * sun + lamplightOn(corner.position, corner.normal);
  return FigurePoint(view.clipFromWorld * vec4f(apparent, 1.0), apparent, vec4f(corner.position, corner.snow), corner.color, lighting, corner.color * corner.glow, corner.uv);
}

@fragment
fn fragment(point: FigurePoint, @builtin(front_facing) front: bool) -> Opaque {
  let grain = vec3u((point.localAndSnow.xyz + 1.0) * GRAINS);
  let dice = unitsFrom(hashCell(grain.xz, grain.y));
  let snow = smoothstep(0.42, 0.58, point.localAndSnow.w + 0.25 * (dice.x - 0.5)) * f32(front);
  let glint = saturate(1.0 - 60.0 * abs(fract(dice.y + 2.0 * dot(normalize(point.apparent), dice.xzw)) - 0.5));
  let color = mix(point.color * textureColor(point.uv), SNOW_ALBEDO * (0.96 + 0.06 * dice.z + 1.2 * glint), snow);
  return opaque(color * max(point.lighting, vec3f()) + max(point.emitted, vec3f()), depthOf(view, point.apparent));
}
