// Paints the tiling cloud texture: the deck's thickness in red, and finer wisps in green.
// Its numbers are the drawing itself, and are chosen by eye.
import package::lib::noise::tilingNoise;
import package::lib::screen::ScreenPoint;

@fragment
fn fragment(point: ScreenPoint) -> @location(0) vec4f {
  let wisps = tilingNoise(point.uv, vec2u(16u), 4u, 0.6, 20u);
  let deck = tilingNoise(point.uv + 0.02 * wisps, vec2u(4u), 6u, 0.55, 10u);
  return vec4f(0.5 + 0.5 * deck, 0.5 + 0.5 * wisps, 0.0, 1.0);
}
