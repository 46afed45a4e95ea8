// The room around the desk, at infinity and out of focus: dusky walls, windows on the sky, and strings of lights.
// It turns with the sun, which always shines in at the same window.
// Its numbers are the drawing itself, and are chosen by eye.
import package::lib::hash::{hashCell, unitsFrom};
import package::lib::math::{arc, ARC_HEIGHT, rotate, square, TAU};
import package::sky::panorama::{HAS_PANORAMA, panoramaAt};
import package::world::daylight::{airColor, daylight};

const FLOORBOARDS = vec3f(0.07, 0.045, 0.03);
const WALLS = vec3f(0.085, 0.11, 0.12);
const CEILING = vec3f(0.75, 0.6, 0.42);
const BULBS = vec3f(1.0, 0.42, 0.09);
/// Windows around the room. Lengths on its wall are in turns, across and up alike.
const WINDOWS = 4.0;
/// The height of a window's middle, and half its width and height.
const WINDOW_MIDDLE = 0.05;
const WINDOW_HALF_SIZE = vec2f(0.052, 0.066);
const PANE = vec2f(0.052, 0.044);
const BLUR = 0.0045;

/// 1 on glass, and 0 on the wall or a glazing bar. `point` is from the middle of the nearest window.
fn glazingAt(point: vec2f) -> f32 {
  let inside = smoothstep(vec2f(-BLUR), vec2f(BLUR), WINDOW_HALF_SIZE - abs(point));
  let fromBars = abs(fract(point / PANE + vec2f(0.5, 0.0)) - 0.5) * PANE;
  let clear = smoothstep(vec2f(-0.3 * BLUR), vec2f(1.4 * BLUR), fromBars);
  return inside.x * inside.y * clear.x * clear.y;
}

/// One set of bulbs, on a grid of `cells` columns around the room, with at most one in a cell. Most lie along a
/// string that hangs in arcs.
fn bulbsAt(point: vec2f, cells: f32, salt: u32) -> vec3f {
  var at = (point + 0.5) * cells;
  let stagger = unitsFrom(hashCell(vec2u(u32(at.x), 0u), salt)).x;
  at.y += stagger;
  let dice = unitsFrom(hashCell(vec2u(at), salt));
  let middle = (floor(at) + vec2f(0.5, 0.5 - stagger)) / cells - 0.5;
  let aboveString = middle.y + 0.008 - 0.016 * arc(7.0 * middle.x + 0.3 * f32(salt)) / ARC_HEIGHT;
  let lit = f32(dice.z < 0.42 * exp(-square(aboveString / 0.014)) + 0.035 * exp(-square(aboveString / 0.06)));
  let radial = length(fract(at) - 0.36 - 0.28 * dice.xy) / 0.35;
  let disc = (1.0 - smoothstep(0.78, 1.0, radial)) * (0.8 + 0.2 * radial * radial);
  return mix(BULBS, vec3f(1.0, 0.62, 0.24), dice.x) * lit * disc * (0.05 + 0.6 * dice.w * dice.w * dice.w);
}

fn fairyLightsAt(point: vec2f, spread: f32) -> vec3f {
  var lights = bulbsAt(point, 83.0, 1u) + BULBS * 0.012 * exp(-square(point.y / 0.04));
  // Through the glass, the smaller bulbs would shrink to specks that alias, so only direct rays show them.
  if spread == 1.0 {
    lights += bulbsAt(point, 113.0, 2u) + 0.8 * bulbsAt(point, 167.0, 3u);
  }
  return lights;
}

/// The sun's own window is dazzling, and so is the snow that it lights outside the one opposite.
/// `window` counts from the sun's, which is 0.
fn outdoorsAlong(ray: vec3f, window: f32, height: f32) -> vec3f {
  let snowGlare = select(0.0, 0.7, abs(window) == 2.0);
  let glare = select(snowGlare, 6.5, window == 0.0);
  let dazzle = glare * saturate(0.55 + 7.0 * height);
  return 0.42 * airColor(vec3f(ray.x, abs(ray.y) + 0.1, ray.z)) + dazzle * (daylight.sun + daylight.ambient);
}

fn indoorsAlong(ray: vec3f, fromWindow: vec2f) -> vec3f {
  let spill = 1.0 / (1.0 + 90.0 * dot(fromWindow, fromWindow));
  let walls = mix(FLOORBOARDS, WALLS, smoothstep(-0.55, -0.05, ray.y)) * daylight.ambient * (0.55 + 1.3 * spill);
  return walls + CEILING * smoothstep(0.55, 0.97, ray.y);
}

/// Where a ray meets the wall, in turns from the sun.
fn wallPointOf(ray: vec3f) -> vec2f {
  let level = rotate(ray.xz, normalize(daylight.toSun.xz + 1e-6) * vec2f(1.0, -1.0));
  return vec2f(atan2(level.y, level.x + 1e-9), ray.y / max(length(ray.xz), 0.05)) / TAU;
}

/// The room without its strings of lights. A loaded sky takes its place: see `panoramaAt` for `spread`.
fn bareRoomColor(ray: vec3f, spread: f32) -> vec3f {
  if HAS_PANORAMA {
    return panoramaAt(ray, spread);
  }
  let point = wallPointOf(ray);
  let window = floor(point.x * WINDOWS + 0.5);
  let fromWindow = point - vec2f(window / WINDOWS, WINDOW_MIDDLE);
  return mix(indoorsAlong(ray, fromWindow), outdoorsAlong(ray, window, fromWindow.y), glazingAt(fromWindow));
}

fn roomColor(ray: vec3f, spread: f32) -> vec3f {
  if HAS_PANORAMA {
    return bareRoomColor(ray, spread);
  }
  return bareRoomColor(ray, spread) + fairyLightsAt(wallPointOf(ray), spread);
}
