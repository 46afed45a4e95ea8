// Paints the snow's tiling colour map, with its specular map in alpha: patches of wind crust, bluer and glossier.
// Its numbers are the drawing itself, and are chosen by eye.
import package::lib::noise::tilingNoise;
import package::lib::screen::ScreenPoint;

const CRUST = vec3f(0.92, 0.95, 1.0);

@fragment
fn fragment(point: ScreenPoint) -> @location(0) vec4f {
  let crust = smoothstep(-0.3, 0.5, tilingNoise(point.uv, vec2u(4u, 8u), 5u, 0.7, 70u));
  return vec4f(mix(vec3f(1.0), CRUST, crust), mix(0.35, 0.75, crust));
}
