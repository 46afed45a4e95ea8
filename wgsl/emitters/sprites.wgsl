// Paints the atlas of built-in sprites, in 2 × 2 cells: soft, flame, smoke and disc.
// Its numbers are the drawing itself, and are chosen by eye.
import package::lib::math::square;
import package::lib::noise::tilingNoise;
import package::lib::screen::ScreenPoint;

/// A tongue that tapers to the top.
fn flame(point: vec2f, noise: f32) -> f32 {
  let height = 0.5 - 0.5 * point.y;
  let across = (point.x + 0.55 * noise * height) / (0.72 * (1.02 - height * height));
  let body = saturate(1.0 - length(vec2f(across, (point.y - 0.3) / select(1.25, 0.65, point.y > 0.3))));
  return smoothstep(0.0, 0.85, body * (1.0 + 0.9 * noise));
}

@fragment
fn fragment(screen: ScreenPoint) -> @location(0) vec4f {
  let cell = vec2u(screen.uv * 2.0);
  let point = fract(screen.uv * 2.0) * 2.0 - 1.0;
  let noise = tilingNoise(screen.uv, vec2u(8u), 4u, 0.55, 100u);
  let soft = square(saturate(1.0 - dot(point, point)));
  let smoke = saturate(soft * (0.7 + 1.1 * noise));
  let disc = 1.0 - smoothstep(0.8, 0.9, length(point));
  return vec4f(vec4f(soft, flame(point, noise), smoke, disc)[2u * cell.y + cell.x]);
}
