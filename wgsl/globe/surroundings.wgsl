// What lies around the globe, for any ray: the desk, with the globe's shadow on it, or else the room.
import package::glass::optics::{GLASS_SPREAD, Ray, sunPastBall};
import package::globe::room::roomColor;
import package::lib::hash::{hash, unitsFrom};
import package::lib::math::square;
import package::lib::tiling::tiling;
import package::lib::view::view;
import package::world::daylight::daylight;

struct Setting {
  /// The middle of the desk's top, relative to the eye.
  desk: vec3f,
  /// Half the desk's length and width, in metres.
  deskReach: vec2f,
  /// The middle of the base's underside, relative to the eye.
  foot: vec3f,
  footRadius: f32,
  worldFromGlobe: mat3x3f,
  baseHeight: f32,
}

var<uniform> setting: Setting;
var grain: texture_2d<f32>;

const PALE_WOOD = vec3f(0.33, 0.16, 0.065);
const DARK_WOOD = vec3f(0.085, 0.033, 0.014);
/// In metres: a tile of the grain, and the width of a board.
const GRAIN_TILE = vec2f(7.0, 3.2);
const BOARD = 1.15;
/// The share of the sky's light that gets indoors, and the warm light of the room's own lamps.
const INDOORS = 0.3;
const LAMPLIGHT = vec3f(0.15, 0.1, 0.06);
/// The pool of sun on the desk: its middle, in metres from the desk's, and its falloff along x and z, in 1/m².
const POOL_MIDDLE = vec2f(0.7);
const POOL_FALLOFF = vec2f(0.075, 0.17);
/// The gain on the sun within the pool.
const POOL_STRENGTH = 2.2;
/// The share of the room's light that is left outside it.
const OUTSIDE_POOL = 0.35;
/// Added to the sun's direction for red and subtracted for blue, which gives the caustic coloured fringes.
const FRINGE = vec3f(0.0, 0.012, 0.0);
/// The base's ambient occlusion has a tight term and a broad one: the strength of each, and its reach in metres.
const CONTACT_SHADES = vec2f(0.55, 0.4);
const CONTACT_REACHES = vec2f(0.05, 0.45);
/// How many times wider a pixel's footprint on the desk is, when seen by way of the glass or the base.
const BENT_BLUR = 14.0;
/// Texels along a side of `grain`.
const GRAIN_TEXELS = 512.0;
/// The share of a board by which the joints are shifted from the desk's middle.
const BOARD_SHIFT = 0.3;
/// In metres.
const JOINT_WIDTH = 0.006;
const JOINT_DARKNESS = 0.75;
/// Weights that darken the wood: of the three channels of `grain` (rings, pores, tone), and of a board's random shade.
const STAINS = vec4f(0.42, 0.5, 0.3, 0.2);
/// The penumbra of the base's shadow in metres, and its growth for each metre of height.
const BASE_PENUMBRA = 0.05;
const PENUMBRA_GROWTH = 0.16;
/// The share of its radius that the base loses for each metre up.
const BASE_TAPER = 0.3;

/// `point` is from the desk's middle, and `blur` is in metres.
fn woodAlbedo(point: vec2f, blur: f32) -> vec3f {
  let board = point.y / BOARD + BOARD_SHIFT;
  let dice = unitsFrom(hash(bitcast<u32>(i32(floor(board)))));
  let mip = log2(blur * GRAIN_TEXELS / GRAIN_TILE.y);
  let fibres = textureSampleLevel(grain, tiling, point / GRAIN_TILE + dice.xy, mip).rgb;
  let fromJoint = abs(fract(board + 0.5) - 0.5) * BOARD;
  let inJoint = saturate(1.0 - fromJoint / (JOINT_WIDTH + blur)) * JOINT_WIDTH / (JOINT_WIDTH + 0.5 * blur);
  let wood = mix(PALE_WOOD, DARK_WOOD, saturate(dot(STAINS, vec4f(fibres, dice.z - 1.0))));
  return wood * (1.0 - JOINT_DARKNESS * inJoint);
}

/// The share of the sun that gets past the base, taken as a stack of discs. Its axis is projected along the sun onto
/// the desk, and the disc whose shadow is nearest decides.
fn sunPastBase(position: vec3f) -> f32 {
  let toFoot = setting.foot - position;
  let upward = setting.worldFromGlobe * vec3f(0.0, 1.0, 0.0);
  let sideways = upward - daylight.toSun * (upward.y / daylight.toSun.y);
  let shadow = toFoot - daylight.toSun * (toFoot.y / daylight.toSun.y);
  let height = clamp(-dot(shadow, sideways) / (dot(sideways, sideways) + 1e-6), 0.0, setting.baseHeight);
  let penumbra = BASE_PENUMBRA + PENUMBRA_GROWTH * (height + toFoot.y);
  let radius = setting.footRadius * (1.0 - BASE_TAPER * height);
  return smoothstep(-penumbra, penumbra, length(shadow + sideways * height) - radius);
}

/// The sun comes through the window in a pool. From 0 to 1.
fn poolAt(position: vec3f) -> f32 {
  let fromMiddle = (position - setting.desk).xz - POOL_MIDDLE;
  return exp(-square(dot(fromMiddle, fromMiddle * POOL_FALLOFF)));
}

/// The globe's shadow, and the spot to which it gathers the sun. Blue comes to a focus sooner than red.
fn fringedSunAt(position: vec3f) -> vec3f {
  let red = sunPastBall(position, daylight.toSun + FRINGE);
  let blue = sunPastBall(position, daylight.toSun - FRINGE);
  return vec3f(red, sunPastBall(position, daylight.toSun), blue);
}

/// The light on the desk's top, given the share of the sun that the globe lets by.
fn deskLight(position: vec3f, pastBall: vec3f) -> vec3f {
  let pool = poolAt(position);
  let beside = max(distance(position.xz, setting.foot.xz) - setting.footRadius, 0.0);
  let gaps = (beside + setting.foot.y - position.y) / CONTACT_REACHES;
  let open = 1.0 - dot(CONTACT_SHADES, 1.0 / (1.0 + gaps * gaps));
  let sun = daylight.sun * (POOL_STRENGTH * daylight.toSun.y * pool * sunPastBase(position)) * pastBall;
  return (daylight.ambient * INDOORS + LAMPLIGHT) * open * mix(OUTSIDE_POOL, 1.0, pool) + sun;
}

/// How far a ray goes to the desk's top; negative if it misses.
fn rangeToDesk(ray: Ray) -> f32 {
  let range = (setting.desk.y - ray.origin.y) / min(ray.direction.y, -1e-6);
  let point = (ray.origin + ray.direction * range - setting.desk).xz;
  return select(-1.0, range, all(abs(point) < setting.deskReach));
}

fn deskAlong(ray: Ray, range: f32) -> vec3f {
  let position = ray.origin + ray.direction * range;
  let albedo = woodAlbedo((position - setting.desk).xz, BENT_BLUR * (1.0 + range) / view.focalLength);
  return albedo * deskLight(position, vec3f(sunPastBall(position, daylight.toSun)));
}

/// The radiance along a ray that has left the glass or the base.
fn seenAround(ray: Ray) -> vec3f {
  let range = rangeToDesk(ray);
  if range > 0.0 {
    return deskAlong(ray, range);
  }
  return roomColor(ray.direction, GLASS_SPREAD);
}
