// Paints the default picture: a village under the moon. Lengths are in heights of the picture, from the middle
// of its bottom edge. Each part is painted over the ones behind it.
// Its numbers are the drawing itself, and are chosen by eye.
import package::lib::hash::{hashCell, unitsFrom};
import package::lib::math::square;
import package::lib::noise::tilingNoise;
import package::lib::screen::ScreenPoint;
import package::lib::tone::dithered;

const ASPECT = 16.0 / 9.0;
/// Half the width of an antialiased edge.
const EDGE = 0.0011;
const MOON = vec2f(0.2, 0.8);
const ZENITH = vec3f(0.006, 0.014, 0.06);
const MIST = vec3f(0.1, 0.17, 0.36);
const FIRS = vec3f(0.004, 0.016, 0.036);
const SNOW = vec3f(0.36, 0.48, 0.76);
const LAMP = vec3f(1.0, 0.52, 0.12);

/// Coverage from a signed distance, which is positive inside the shape.
fn covered(inside: f32) -> f32 {
  return smoothstep(-EDGE, EDGE, inside);
}

fn inBox(point: vec2f, halfSize: vec2f) -> f32 {
  let inside = halfSize - abs(point);
  return covered(min(inside.x, inside.y));
}

fn skyAt(point: vec2f) -> vec3f {
  let fromMoon = distance(point, MOON);
  let dusk = mix(vec3f(0.34, 0.24, 0.36), 0.7 * MIST, smoothstep(0.42, 0.72, point.y));
  let halo = vec3f(0.2, 0.24, 0.32) / (1.0 + square(fromMoon / 0.065));
  let sky = mix(dusk, ZENITH, smoothstep(0.42, 1.05, point.y)) + halo;
  let seas = tilingNoise(point * 2.0, vec2u(16u), 2u, 0.5, 3u);
  return mix(sky, vec3f(1.0, 0.94, 0.78) * (0.88 + 0.25 * seas), covered(0.042 - fromMoon));
}

fn withMountains(behind: vec3f, point: vec2f) -> vec3f {
  let ridge = tilingNoise(vec2f(point.x * 0.5, 0.3), vec2u(8u), 4u, 0.45, 7u);
  let peaks = 0.5 + 0.2 * abs(point.x - 0.1) - 0.2 * abs(ridge);
  let fanned = point.x * 0.5 + 0.12 * sin(14.0 * point.x) * (peaks - point.y);
  let gullies = tilingNoise(vec2f(fanned, point.y * 0.3), vec2u(32u, 16u), 3u, 0.6, 9u);
  let color = mix(0.5 * MIST, 0.8 * SNOW, smoothstep(-0.3, 0.1, 0.7 * gullies - 2.0 * (peaks - point.y)));
  return mix(behind, mix(1.25 * MIST, color, smoothstep(0.3, 0.52, point.y)), covered(peaks - point.y));
}

/// Hills are numbered from 0, the farthest.
fn hillAt(x: f32, hill: f32) -> f32 {
  let rolling = 0.028 * sin(3.1 * x + 2.3 * hill + 0.5) + 0.012 * sin(7.3 * x + hill);
  return 0.35 - 0.09 * hill + rolling + 0.07 * x * x * (hill - 0.6) / 2.4;
}

/// `point` is from its foot, in its own heights, and `size` is that height.
fn withFir(behind: vec3f, point: vec2f, size: f32, haze: f32, salt: f32) -> vec3f {
  let across = abs(point.x);
  let tier = fract((point.y + 0.75 * across) * 8.0 + salt + 0.22 * sin(70.0 * point.x + 9.0 * salt));
  let reach = 0.25 * (1.0 - point.y) * (1.0 - 0.42 * tier);
  let moonlit = 0.5 + 1.6 * point.x * (1.0 + point.y);
  let snow = smoothstep(0.5, 0.66, tier + 0.16 * sin(45.0 * point.x + 30.0 * point.y)) * moonlit;
  let color = mix(mix(FIRS, 0.8 * SNOW, saturate(snow)), MIST, haze);
  return mix(behind, color, covered(size * min(reach - across, point.y + 0.1)));
}

/// The near hills' firs stand to the sides, clear of the village.
fn withFirs(behind: vec3f, point: vec2f, hill: f32, tallest: f32) -> vec3f {
  let spacing = 0.24 * tallest;
  var color = behind;
  for (var beside = -1.0; beside <= 1.0; beside += 1.0) {
    let cell = floor(point.x / spacing) + beside;
    let dice = unitsFrom(hashCell(vec2u(u32(cell + 500.0), u32(hill)), 4u));
    let x = (cell + 0.25 + 0.5 * dice.x) * spacing;
    let size = tallest * (0.5 + 0.5 * dice.y);
    let stands = abs(x) + 0.25 * dice.z > 0.27 * hill - 0.02 && dice.w < 0.85;
    let local = (point - vec2f(x, hillAt(x, hill))) / size;
    color = select(color, withFir(color, local, size, 0.62 * square(1.0 - hill / 3.0), dice.z), stands);
  }
  return color;
}

fn withHill(behind: vec3f, point: vec2f, hill: f32) -> vec3f {
  let under = hillAt(point.x, hill) - point.y;
  let drifts = tilingNoise(point * vec2f(0.5, 2.0), vec2u(8u), 2u, 0.5, 12u);
  let shade = saturate(sqrt(saturate(under * 7.0)) + 0.35 * drifts);
  let color = mix(SNOW * (0.62 + 0.13 * hill), MIST * (1.0 + 0.2 * hill), shade);
  return mix(behind, color, covered(under));
}

/// A gable `width` either side of its middle. `steepness` is that of its roof.
fn withHouse(behind: vec3f, point: vec2f, width: f32, height: f32, steepness: f32, walls: vec3f) -> vec3f {
  let underRoof = (height + steepness * (width - abs(point.x)) - point.y) / length(vec2f(1.0, steepness));
  let inWalls = covered(min(min(width - abs(point.x), underRoof), point.y + 0.03));
  var color = mix(behind, walls * (0.6 + 0.4 * smoothstep(0.0, 0.02, underRoof)), inWalls);
  color = mix(color, 1.25 * SNOW, covered(min(0.0055 - abs(underRoof + 0.003), 1.2 * width - abs(point.x))));
  let pane = vec2f(abs(point.x) - select(0.45 * width, 0.0, steepness > 2.0), point.y - 0.6 * height);
  let bars = covered(min(abs(pane.x), abs(pane.y)) - 0.0007);
  color = mix(color, 1.3 * LAMP, inBox(pane, vec2f(0.0065, 0.008)) * bars);
  return color + LAMP * 0.2 / square(1.0 + dot(pane, pane) / 0.0006);
}

struct House {
  x: f32,
  halfWidth: f32,
  height: f32,
  steepness: f32,
}

/// The narrow one is the church's tower.
const HOUSES = array(
  House(-0.3, 0.036, 0.04, 0.85),
  House(-0.125, 0.045, 0.055, 0.8),
  House(-0.065, 0.02, 0.125, 4.2),
  House(0.16, 0.034, 0.04, 0.9),
  House(0.055, 0.043, 0.045, 0.75),
  House(-0.215, 0.032, 0.034, 0.8),
  House(0.27, 0.04, 0.042, 0.7),
);

@fragment
fn fragment(screen: ScreenPoint) -> @location(0) vec4f {
  let point = vec2f((screen.uv.x - 0.5) * ASPECT, 1.0 - screen.uv.y);
  var color = withMountains(skyAt(point), point);
  color = withHill(withFirs(color, point, 0.0, 0.06), point, 0.0);
  color = withHill(withFirs(color, point, 1.0, 0.125), point, 1.0);
  for (var i = 0; i < 7; i++) {
    let house = HOUSES[i];
    let walls = select(vec3f(0.05, 0.035, 0.05), vec3f(0.16, 0.025, 0.03), i % 3 == 0);
    let foot = vec2f(house.x, hillAt(house.x, 2.0));
    color = withHouse(color, point - foot, house.halfWidth, house.height, house.steepness, walls);
  }
  color = withHill(withFirs(color, point, 2.0, 0.27), point, 2.0);
  let fromVillage = (point - vec2f(0.0, hillAt(point.x, 2.0))) / vec2f(0.3, 0.035);
  color += 0.16 * LAMP * exp(-dot(fromVillage, fromVillage));
  color = withHill(withFirs(color, point, 3.0, 0.62), point, 3.0);
  return vec4f(dithered(color, screen.pixel.xy), 1.0);
}
