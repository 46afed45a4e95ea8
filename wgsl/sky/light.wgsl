// The light of the sun and the sky, and the haze that it makes.
import package::lib::math::square;

/// Colours are linear radiance.
struct Light {
  toSun: vec3f,
  /// Extinction by haze, in 1/m.
  haze: f32,
  /// What a white surface gives back when it faces the sun.
  sun: vec3f,
  /// What a white surface gives back under the open sky, in shadow.
  ambient: vec3f,
  /// 0 by day, 1 at night, when `toSun` and `sun` are the moon's.
  night: f32,
  zenith: vec3f,
  horizon: vec3f,
  /// The sky around the sun.
  glow: vec3f,
  /// How far the clouds have drifted, in tiles of their texture.
  cloudDrift: vec2f,
}

var<uniform> light: Light;

/// Schlick's phase function (Blasi et al. 1993), scaled to 1 straight toward the sun.
fn forwardScatter(cosToSun: f32) -> f32 {
  const ANISOTROPY = 0.89;
  return square((1.0 - ANISOTROPY) / (1.0 - ANISOTROPY * cosToSun));
}

/// The sky without clouds or the sun's disc: what far things fade to.
fn airColor(ray: vec3f) -> vec3f {
  let low = square(square(square(1.0 - saturate(ray.y))));
  let sunward = forwardScatter(dot(ray, light.toSun));
  return mix(light.zenith, light.horizon, low) + light.glow * sunward * (0.35 + 0.65 * low);
}

fn hazed(color: vec3f, ray: vec3f, range: f32) -> vec3f {
  return mix(airColor(ray), color, exp(-range * light.haze));
}
