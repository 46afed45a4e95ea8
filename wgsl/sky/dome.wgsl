// The whole sky: air, the sun and a broken deck of cloud.
import package::lib::hash::{hashCell, unitsFrom};
import package::lib::math::square;
import package::sky::light::{airColor, forwardScatter, light, snowHazeAlong};
import package::sky::panorama::{HAS_PANORAMA, panoramaAt};

/// Red is the deck's thickness, and green is finer wisps.
var clouds: texture_2d<f32>;
var tiling: sampler;

fn cloudThickness(uv: vec2f, mip: f32) -> f32 {
  let noise = textureSampleLevel(clouds, tiling, uv, mip);
  return noise.r + 0.25 * (noise.g - 0.5);
}

fn sunDisc(cosToSun: f32) -> vec3f {
  let angleSquared = max(2.0 - 2.0 * cosToSun, 0.0);
  const RADIUS = 0.011;
  let disc = 1.0 - smoothstep(square(0.7 * RADIUS), square(1.3 * RADIUS), angleSquared);
  return light.sun * (mix(4.0, 14.0, light.night) * disc + 0.5 / (1.0 + angleSquared / square(2.5 * RADIUS)));
}

/// At most one star in each cell of a grid over the sky.
fn starsAt(ray: vec3f) -> f32 {
  let at = ray.xz / (1.0 + ray.y) * 70.0 + 200.0;
  let dice = unitsFrom(hashCell(vec2u(at), 3u));
  let spot = saturate(1.0 - length(fract(at) - 0.15 - 0.7 * dice.xy) * 11.0);
  return spot * square(square(square(dice.z))) * saturate(5.0 * ray.y);
}

fn skyAboveSnow(ray: vec3f) -> vec3f {
  let cosToSun = dot(ray, light.toSun);
  let clear = airColor(ray) + sunDisc(cosToSun) + 0.7 * light.night * starsAt(ray);
  if ray.y <= 0.0 {
    return clear;
  }
  // The deck bends down to the horizon, as over a round earth.
  let uv = ray.xz * (0.16 / (ray.y + 0.12)) + light.cloudDrift;
  let thickness = cloudThickness(uv, 0.0);
  let thinsTowardSun = thickness - cloudThickness(uv + 0.018 * light.toSun.xz, 1.0);

  // Clouds part around the sun and sink into the haze at the horizon.
  let sunward = forwardScatter(cosToSun);
  let cover = smoothstep(0.36, 0.54, thickness + 0.22 * light.cloudiness - 0.12 * sunward * sunward) * smoothstep(0.01, 0.2, ray.y);
  let lit = saturate(0.3 + 5.0 * thinsTowardSun) * (1.0 - 0.85 * smoothstep(0.42, 0.72, thickness));
  let cloud = mix(light.zenith, light.horizon, 0.3) * (1.5 - thickness) + light.glow * lit * (0.07 + 1.6 * sunward);
  return mix(clear, cloud, 0.92 * cover);
}

/// `spread` is how many times wider a pixel's rays fan out than they do from the eye.
fn skyColor(ray: vec3f, spread: f32) -> vec3f {
  const FAR_AWAY = 1e5;
  let clearness = exp(-snowHazeAlong(ray, FAR_AWAY));
  if HAS_PANORAMA {
    // The user wants to see it, so only heavy snow hides it.
    return mix(airColor(ray), panoramaAt(ray, spread), sqrt(sqrt(clearness)));
  }
  return mix(airColor(ray), skyAboveSnow(ray), clearness);
}
