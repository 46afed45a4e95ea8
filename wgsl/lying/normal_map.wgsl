// Paints the snow's tiling normal map: the slopes of wind ripples in red and green, and noise in blue.
// Its unnamed numbers only shape the pattern, and are chosen by eye.
import package::lib::noise::tilingNoise;
import package::lib::screen::ScreenPoint;

/// Sastrugi: where the wind has cut down through the strata of a crust, each ends in a small scarp.
fn scarpsAt(uv: vec2f) -> f32 {
  let strata = 2.6 * tilingNoise(uv, vec2u(4u, 8u), 5u, 0.48, 80u);
  let carved = smoothstep(-0.35, 0.3, tilingNoise(uv, vec2u(4u), 2u, 0.5, 90u));
  return carved * (smoothstep(0.58, 1.0, fract(strata)) - fract(strata));
}

fn rippleHeight(uv: vec2f) -> f32 {
  let bend = 0.035 * tilingNoise(uv, vec2u(4u), 2u, 0.5, 30u);
  let ripples = 1.0 - length(vec2f(tilingNoise(uv + bend, vec2u(4u, 16u), 2u, 0.35, 40u), 0.12));
  return 0.62 * ripples + 0.85 * scarpsAt(uv + bend) + 0.17 * tilingNoise(uv, vec2u(32u), 4u, 0.62, 50u);
}

@fragment
fn fragment(point: ScreenPoint) -> @location(0) vec4f {
  let texel = dpdx(point.uv.x);
  let here = rippleHeight(point.uv);
  let rise = vec2f(rippleHeight(point.uv + vec2f(texel, 0.0)), rippleHeight(point.uv + vec2f(0.0, texel))) - here;
  // The steepest slopes are about 80 a tile, so a range of 160 holds both signs.
  const SLOPE_RANGE = 160.0;
  let noise = tilingNoise(point.uv, vec2u(8u), 6u, 0.68, 60u);
  return vec4f(0.5 + rise / (texel * SLOPE_RANGE), 0.5 + 0.5 * noise, 1.0);
}
