// What lies around the globe, for any ray: the desk, with the globe's shadow on it, or else the room.
import package::glass::optics::{ball, GLASS_SPREAD, Ray, sunPastBall};
import package::globe::room::roomColor;
import package::lib::hash::{hash, unitsFrom};
import package::lib::math::square;
import package::lib::view::view;
import package::sky::light::light;

struct Setting {
  /// The middle of the desk's top, from the eye, and half its length and width.
  desk: vec3f,
  deskReach: vec2f,
  /// The middle of the base's underside, from the eye, and its radius.
  foot: vec3f,
  footRadius: f32,
  worldFromGlobe: mat3x3f,
  baseHeight: f32,
}

var<uniform> setting: Setting;
var grain: texture_2d<f32>;
var tiling: sampler;

const PALE_WOOD = vec3f(0.33, 0.16, 0.065);
const DARK_WOOD = vec3f(0.085, 0.033, 0.014);
/// In metres: a tile of the grain, and the width of a board.
const GRAIN_TILE = vec2f(7.0, 3.2);
const BOARD = 1.15;
/// The share of the sky's light that gets indoors, and the warm light of the room's own lamps.
const INDOORS = 0.3;
const LAMPLIGHT = vec3f(0.15, 0.1, 0.06);

/// `point` is from the desk's middle, and `blur` is in metres.
fn woodAlbedo(point: vec2f, blur: f32) -> vec3f {
  let board = point.y / BOARD + 0.3;
  let dice = unitsFrom(hash(u32(floor(board) + 100.0)));
  let fibres = textureSampleLevel(grain, tiling, point / GRAIN_TILE + dice.xy, log2(blur * 512.0 / GRAIN_TILE.y));
  let joint = 1.0 - 0.75 * saturate(1.0 - abs(fract(board + 0.5) - 0.5) * BOARD / (0.006 + blur)) * 0.006 / (0.006 + 0.5 * blur);
  return mix(PALE_WOOD, DARK_WOOD, saturate(0.42 * fibres.r + 0.5 * fibres.g + 0.3 * fibres.b + 0.2 * dice.z - 0.2)) * joint;
}

/// The base shades as a stack of discs would.
fn sunPastBase(position: vec3f) -> f32 {
  let toFoot = setting.foot - position;
  let upward = setting.worldFromGlobe[1];
  let sideways = upward - light.toSun * (upward.y / light.toSun.y);
  let shadow = toFoot - light.toSun * (toFoot.y / light.toSun.y);
  let height = clamp(-dot(shadow, sideways) / (dot(sideways, sideways) + 1e-6), 0.0, setting.baseHeight);
  let penumbra = 0.05 + 0.16 * (height + toFoot.y);
  return smoothstep(-penumbra, penumbra, length(shadow + sideways * height) - setting.footRadius * (1.0 - 0.3 * height));
}

/// The light on the desk's top. The sun comes through the window in a pool, and the globe gathers it to a spot.
fn deskLight(position: vec3f) -> vec3f {
  let fromMiddle = (position - setting.desk).xz - vec2f(0.7, 0.7);
  let pool = exp(-square(dot(fromMiddle, fromMiddle * vec2f(0.075, 0.17))));
  // Blue comes to a focus sooner than red, which fringes the spot.
  let past = vec3f(sunPastBall(position, light.toSun + vec3f(0.0, 0.012, 0.0)), sunPastBall(position, light.toSun), sunPastBall(position, light.toSun - vec3f(0.0, 0.012, 0.0)));
  let gap = max(distance(position.xz, setting.foot.xz) - setting.footRadius, 0.0) + (setting.foot.y - position.y);
  let open = 1.0 - 0.55 / (1.0 + square(gap / 0.05)) - 0.4 / (1.0 + square(gap / 0.45));
  let sun = light.sun * (2.2 * light.toSun.y * pool * sunPastBase(position)) * past;
  return (light.ambient * INDOORS + LAMPLIGHT) * open * (0.35 + 0.65 * pool) + sun;
}

/// How far a ray goes to the desk's top; negative if it misses.
fn rangeToDesk(ray: Ray) -> f32 {
  let range = (setting.desk.y - ray.origin.y) / min(ray.direction.y, -1e-6);
  let point = (ray.origin + ray.direction * range - setting.desk).xz;
  return select(-1.0, range, all(abs(point) < setting.deskReach));
}

fn deskAlong(ray: Ray, range: f32) -> vec3f {
  let position = ray.origin + ray.direction * range;
  return woodAlbedo((position - setting.desk).xz, 14.0 * (1.0 + range) / view.focalLength) * deskLight(position);
}

fn seenAround(ray: Ray) -> vec3f {
  let range = rangeToDesk(ray);
  if range > 0.0 {
    return deskAlong(ray, range);
  }
  return roomColor(ray.direction, GLASS_SPREAD);
}
