// How snow gives back light.
import package::lib::hash::{hashCell, unitsFrom};
import package::lib::math::square;
import package::sky::light::light;

struct Surface {
  normal: vec3f,
  /// Toward the eye.
  toEye: vec3f,
  /// The shares of the sun's and the sky's light that arrive.
  sun: f32,
  sky: f32,
}

/// The options of the snow's surface.
struct Finish {
  color: vec3f,
  shininess: f32,
  specular: vec3f,
  normalStrength: f32,
  /// Where the eye is in a tile of the maps, from 0 to 1.
  eyeInTile: vec2f,
  tilesPerMetre: f32,
  /// From 0 to 1: how much snow lies on things that stand on the ground.
  laden: f32,
  /// From 0 for fresh snow to 1 for melting snow.
  thawing: f32,
}

var<uniform> finish: Finish;

/// Ice absorbs red, so light that has travelled through snow comes out blue.
const SUBSURFACE_TINT = vec3f(0.14, 0.4, 1.25);
/// The shares of the sky's and of the sun's light on level ground that the snow around bounces onto a slope.
const BOUNCE = vec2f(0.85, 0.4);

fn ambientOn(surface: Surface) -> vec3f {
  let upward = 0.5 + 0.5 * surface.normal.y;
  let sunward = 1.0 + 0.7 * dot(surface.normal.xz, light.toSun.xz);
  let bounced = light.ambient * BOUNCE.x + light.sun * light.toSun.y * BOUNCE.y * (0.4 + 0.6 * surface.sun);
  return surface.sky * mix(bounced, light.ambient * sunward, upward);
}

/// Lambert's cosine, eased off toward 1 under a low sun: exposure then suits grazing light, and would burn
/// out a slope that faces it.
fn sunlightOn(surface: Surface) -> f32 {
  let facing = saturate(dot(surface.normal, light.toSun) + 0.015);
  return surface.sun * 1.15 * facing / (1.0 + 2.0 * saturate(1.0 - 1.5 * light.toSun.y) * facing);
}

/// Sunlight that shines through a heap of loose snow from behind. `looseness` runs from 0 to 1.
fn glowThrough(surface: Surface, looseness: f32) -> vec3f {
  let backlit = saturate(0.5 - 0.5 * dot(surface.toEye, light.toSun));
  let shaded = saturate(0.4 - 2.0 * dot(surface.normal, light.toSun));
  return light.sun * SUBSURFACE_TINT * (0.18 * looseness * backlit * shaded);
}

fn rockColor(surface: Surface, albedo: vec3f) -> vec3f {
  return albedo * (ambientOn(surface) + light.sun * sunlightOn(surface));
}

/// `packing` runs from 0 for powder to 1 for pressed snow, which is bluer and glossier. `maps` holds
/// the colour map, and the specular map in alpha.
fn snowColor(surface: Surface, packing: f32, maps: vec4f) -> vec3f {
  let facing = dot(surface.normal, light.toSun);
  // Light seeps past the terminator, and into the edges of shadows.
  let direct = sunlightOn(surface);
  let seeping = sqrt(surface.sun) * saturate((facing + 0.45) / 1.45) * (1.0 - saturate(3.0 * direct));
  let diffuse = ambientOn(surface) + light.sun * (direct + 0.1 * seeping * SUBSURFACE_TINT);

  let halfway = normalize(light.toSun + surface.toEye);
  let grazing = square(square(1.0 - saturate(dot(halfway, surface.toEye))));
  let sheen = pow(saturate(dot(surface.normal, halfway)), finish.shininess * (1.0 + 2.0 * packing)) * (0.08 + 1.8 * grazing) * max(maps.a, packing);
  return finish.color * maps.rgb * mix(vec3f(1.0), vec3f(0.86, 0.93, 1.0), packing) * diffuse + finish.specular * light.sun * direct * sheen;
}

/// The flash of the one crystal in a cell of the ground. `within` is the pixel's offset from it, in pixels.
fn glint(surface: Surface, cell: vec2i, within: vec2f) -> f32 {
  let dice = unitsFrom(hashCell(bitcast<vec2u>(cell), 7u));
  // Each facet flashes over a narrow band of view directions, so glints twinkle as the eye moves.
  let turn = fract(dice.x + dot(surface.toEye, dice.yzw - 0.5) * 3.0);
  let flash = saturate(1.0 - abs(turn - 0.5) * 45.0);
  return flash * dice.y * saturate(1.15 - length(within));
}
