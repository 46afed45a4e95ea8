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
}

var<uniform> finish: Finish;

/// Ice absorbs red, so light that has travelled through snow comes out blue.
const SUBSURFACE_TINT = vec3f(0.25, 0.62, 1.0);
/// Sunlight that neighbouring snow bounces onto a slope, as a share of what falls on level ground.
const BOUNCE = 0.45;

fn ambientOn(surface: Surface) -> vec3f {
  let upward = 0.5 + 0.5 * surface.normal.y;
  let sunward = 1.0 + 0.7 * dot(surface.normal.xz, light.toSun.xz);
  return surface.sky * (light.ambient * upward * sunward + light.sun * light.toSun.y * BOUNCE * (1.0 - upward));
}

fn rockColor(surface: Surface, albedo: vec3f) -> vec3f {
  return albedo * (ambientOn(surface) + light.sun * surface.sun * saturate(dot(surface.normal, light.toSun)));
}

/// `packing` runs from 0 for powder to 1 for pressed snow, which is bluer and glossier. `maps` holds
/// the colour map, and the specular map in alpha.
fn snowColor(surface: Surface, packing: f32, maps: vec4f) -> vec3f {
  let facing = dot(surface.normal, light.toSun);
  // Light wraps a little past the terminator, and seeps into the edges of shadows.
  let direct = surface.sun * saturate((facing + 0.02) / 1.02);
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
