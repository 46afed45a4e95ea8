// Paints the desk's tiling grain: growth rings in red, pores in green, and broad changes of tone in blue.
// Its numbers are the drawing itself, and are chosen by eye.
import package::lib::noise::tilingNoise;
import package::lib::screen::ScreenPoint;

@fragment
fn fragment(point: ScreenPoint) -> @location(0) vec4f {
  let sway = tilingNoise(point.uv, vec2u(2u, 8u), 3u, 0.35, 80u);
  let ring = fract(22.0 * point.uv.y + 6.0 * sway);
  let pores = tilingNoise(point.uv + vec2f(0.0, 0.02 * sway), vec2u(8u, 128u), 2u, 0.8, 90u);
  return vec4f(ring * ring * (1.0 - smoothstep(0.8, 1.0, ring)) * 1.5, 0.5 + 0.7 * pores, 0.5 + sway, 1.0);
}
