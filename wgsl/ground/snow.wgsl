// Shades snow: diffuse light from the sun and the sky, subsurface scattering, and sheen.
import package::lib::math::square;
import package::lib::opaque::PLAIN;
import package::world::daylight::daylight;

struct Surface {
  normal: vec3f,
  /// Toward the eye.
  toEye: vec3f,
  /// The shares of the sun's and the sky's light that arrive.
  sun: f32,
  sky: f32,
}

/// The options of the snow's surface.
struct SnowMaterial {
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
  /// Metres beyond which ripples are too small to see.
  rippleRange: f32,
}

var<uniform> snowMaterial: SnowMaterial;

/// Ice absorbs red, so light that has travelled through snow comes out blue.
const SUBSURFACE_TINT = vec3f(0.14, 0.4, 1.25);
/// Share of the skylight on level ground that the snow around bounces onto a slope.
const SKY_BOUNCE = 0.85;
/// The same for sunlight.
const SUN_BOUNCE = 0.4;
/// Share of that bounced sunlight that is left in shadow.
const BOUNCE_IN_SHADOW = 0.4;
/// How much brighter the sky is on a slope that faces the sun.
const SUNWARD_SKY = 0.7;
const PACKED_TINT = vec3f(0.86, 0.93, 1.0);
/// Share of the sunlight that shines through a rim from behind.
const GLOW_THROUGH = 0.18;
/// A heap glows where N·L is below this.
const GLOWING_FROM = 0.2;
/// Share of the sunlight that scatters under the surface into shade.
const SEEPING = 0.1;
/// That light reaches this far past the terminator, as a cosine (wrap lighting).
const SEEPING_WRAP = 0.45;
/// Strength of the sheen, seen head-on and at a grazing angle.
const SHEEN_HEAD_ON = 0.08;
const SHEEN_GRAZING = 1.88;
/// Plain shading makes up for the sheen and the seeping that it leaves out.
const PLAIN_GAIN = 1.08;
/// Multiplies direct sunlight.
const SUN_GAIN = 1.15;
/// Direct sunlight reaches this far past the terminator, as a cosine.
const SUN_WRAP = 0.015;
/// The sine of the elevation below which direct sunlight is compressed: see `sunlightOn`.
const LOW_SUN = 2.0 / 3.0;

fn ambientOn(surface: Surface) -> vec3f {
  let upward = 0.5 + 0.5 * surface.normal.y;
  let sunward = 1.0 + SUNWARD_SKY * dot(surface.normal.xz, daylight.toSun.xz);
  let sunAround = daylight.toSun.y * mix(BOUNCE_IN_SHADOW, 1.0, surface.sun);
  let bounced = daylight.ambient * SKY_BOUNCE + daylight.sun * (SUN_BOUNCE * sunAround);
  return surface.sky * mix(bounced, daylight.ambient * sunward, upward);
}

/// Lambert's cosine, compressed at its high end under a low sun: exposure then suits grazing light, and would burn
/// out a slope that faces it.
fn sunlightOn(surface: Surface) -> f32 {
  let facing = saturate(dot(surface.normal, daylight.toSun) + SUN_WRAP);
  let compression = 2.0 * saturate(1.0 - daylight.toSun.y / LOW_SUN);
  return surface.sun * SUN_GAIN * facing / (1.0 + compression * facing);
}

/// The sunlight and skylight that a matt white surface reflects.
fn daylightOn(surface: Surface) -> vec3f {
  return ambientOn(surface) + daylight.sun * sunlightOn(surface);
}

/// Sunlight that shines through a heap of loose snow from behind.
fn glowThrough(surface: Surface) -> vec3f {
  let backlit = saturate(0.5 - 0.5 * dot(surface.toEye, daylight.toSun));
  let shaded = saturate(2.0 * (GLOWING_FROM - dot(surface.normal, daylight.toSun)));
  return daylight.sun * SUBSURFACE_TINT * (GLOW_THROUGH * backlit * shaded);
}

/// Sunlight that seeps past the terminator, and into the edges of shadows.
fn seepingInto(surface: Surface) -> vec3f {
  let wrapped = saturate((dot(surface.normal, daylight.toSun) + SEEPING_WRAP) / (1.0 + SEEPING_WRAP));
  let inShade = 1.0 - saturate(3.0 * sunlightOn(surface));
  return daylight.sun * SUBSURFACE_TINT * (SEEPING * sqrt(surface.sun) * wrapped * inShade);
}

/// A broad highlight (Blinn 1977) that is strongest against the light, and tighter on packed snow.
fn sheenOn(surface: Surface, packing: f32) -> vec3f {
  let halfway = normalize(daylight.toSun + surface.toEye);
  let grazing = square(square(1.0 - saturate(dot(halfway, surface.toEye))));
  let lobe = pow(saturate(dot(surface.normal, halfway)), snowMaterial.shininess * (1.0 + 2.0 * packing));
  let fresnel = mix(SHEEN_HEAD_ON, SHEEN_GRAZING, grazing);
  return snowMaterial.specular * daylight.sun * (sunlightOn(surface) * lobe * fresnel);
}

/// `lighting` is all that a matt white surface would reflect. `packing` runs from 0 for powder to 1 for
/// pressed snow, which is bluer and glossier. `tint` holds the colour map, and the specular map in alpha.
fn snowColor(surface: Surface, lighting: vec3f, packing: f32, tint: vec4f) -> vec3f {
  let albedo = snowMaterial.color * tint.rgb * mix(vec3f(1.0), PACKED_TINT, packing);
  if PLAIN {
    return albedo * lighting * PLAIN_GAIN;
  }
  return albedo * (lighting + seepingInto(surface)) + sheenOn(surface, packing) * max(tint.a, packing);
}
