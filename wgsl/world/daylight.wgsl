// The light of the sun and the sky, and the haze that it makes.
import package::lib::math::square;

/// Colours are linear radiance.
struct Daylight {
  toSun: vec3f,
  /// Extinction coefficients in 1/m. This one is of clear air.
  haze: f32,
  /// What snow that falls everywhere adds.
  snowHaze: f32,
  /// What the snow under a cloud adds.
  showerHaze: f32,
  /// The radiance of a white surface that faces the sun.
  sun: vec3f,
  /// The radiance of a white surface in shadow, under the open sky.
  ambient: vec3f,
  /// 0 by day, 1 at night, when `toSun` and `sun` are the moon's.
  night: f32,
  zenith: vec3f,
  horizon: vec3f,
  /// The sky around the sun.
  glow: vec3f,
  /// How far the clouds have drifted, in tiles of their texture.
  cloudDrift: vec2f,
  /// From -1 for a clear sky to 1 for a closed deck.
  cloudiness: f32,
  /// Multiplies the colour of flakes in a host's frame.
  tint: vec3f,
}

var<uniform> daylight: Daylight;

/// In metres above the eye.
const CLOUD_BASE = 250.0;
/// The share of the sun's glow that is left high in the sky.
const HIGH_GLOW = 0.35;

/// Schlick's phase function (Blasi et al. 1993), scaled to 1 straight toward the sun.
fn forwardScatter(cosToSun: f32) -> f32 {
  const ANISOTROPY = 0.89;
  return square((1.0 - ANISOTROPY) / (1.0 - ANISOTROPY * cosToSun));
}

/// The sky without clouds or the sun's disc: the colour that distant things fade to.
fn airColor(ray: vec3f) -> vec3f {
  let low = square(square(square(1.0 - saturate(ray.y))));
  let sunward = forwardScatter(dot(ray, daylight.toSun));
  return mix(daylight.zenith, daylight.horizon, low) + daylight.glow * sunward * mix(HIGH_GLOW, 1.0, low);
}

/// The optical depth of the falling snow along a ray. It ends at the clouds, so peaks stand out of it.
fn snowHazeAlong(ray: vec3f, range: f32) -> f32 {
  return daylight.snowHaze * range / (1.0 + range * max(ray.y, 0.0) * (1.0 / CLOUD_BASE));
}

/// rgb: the light scattered in on the way to a surface `range` metres off. a: the transmittance.
fn hazeAlong(ray: vec3f, range: f32) -> vec4f {
  let clearness = exp(-range * daylight.haze - snowHazeAlong(ray, range));
  return vec4f(airColor(ray) * (1.0 - clearness), clearness);
}

fn hazed(color: vec3f, ray: vec3f, range: f32) -> vec3f {
  let haze = hazeAlong(ray, range);
  return color * haze.a + haze.rgb;
}
