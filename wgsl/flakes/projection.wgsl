// A flake as the camera sees it. Splats, billboards and points all take their size and light from here.
import package::flakes::scenic::SCENIC;
import package::flakes::state::NATURAL;
import package::lib::math::{PI, square};
import package::lib::view::{depthOf, inverseDepthOf, isOrthographic, pixelOf, View};
import package::world::lens::beyondLens;

struct ViewedFlake {
  /// Where it appears to be, from the eye.
  position: vec3f,
  radius: f32,
  velocity: vec3f,
  opacity: f32,
  /// Where it is, which differs where it is refracted.
  site: vec3f,
  /// Random bits that choose its shape and spin.
  bits: u32,
  /// Packed, once `inWorld` has found it.
  illumination: u32,
}

struct Look {
  /// Drawn size over true size.
  magnification: f32,
  /// One over the diameter that the drawn size levels off at, which keeps the rare giants of heavy snow in bounds.
  restraint: f32,
  /// The row of the crystal atlas that this habit uses.
  shapeRow: u32,
}

/// Where a flake falls in the picture. Lengths but `depth` are in pixels.
struct Projection {
  center: vec2f,
  depth: f32,
  radius: f32,
  /// The radius of its circle of confusion.
  blur: f32,
  /// The farthest that it can spread, blurred and streaked.
  reach: f32,
}

/// A round mark in pixels, whose edge fades over `softness`.
struct Disc {
  radius: f32,
  softness: f32,
  opacity: f32,
}

var<uniform> look: Look;

const FRONT = 0u;
const BEHIND = 1u;
/// A speck puts all its light in one pixel. Blurred, its radius is under the first; and streaked too, under the second.
const SPECK_RADIUS = 0.5;
const SPECK_REACH = 1.5;
const NEAREST_DEPTH = 0.05;
/// The share of its circle that a crystal or a clump fills.
const SHAPE_FILL = 0.6;
/// In seconds. Slow flakes are streaked over this time.
const SHUTTER = 0.016;
/// The camera's aperture, and the depth from which all is sharp, in metres.
const APERTURE = 0.0045;
const FOCUS = 1.6;
/// A blurred edge is this many times as wide as the lesser of the radius and the blur.
const BLURRED_EDGE = 1.4;
/// A thinner disc could slip between pixel centres, and would twinkle.
const THINNEST_RADIUS = 0.6;
/// The largest radius drawn, as a share of the picture's height. Flakes fade as they near it, to bound the fill.
const LARGEST_RADIUS = 0.12;
/// A picture lower than this many pixels costs little to fill, and gets the same limit.
const SMALLEST_PICTURE = 360.0;

fn drawnRadius(look: Look, diameter: f32) -> f32 {
  let radius = 0.5 * diameter * look.magnification;
  return select(radius, radius / (1.0 + 2.0 * radius * look.restraint), SCENIC && NATURAL);
}

/// Seconds over which a flake is streaked. A fast one gets fewer, or a gale would read as rain.
fn exposureOf(flake: ViewedFlake) -> f32 {
  return SHUTTER * inverseSqrt(1.0 + length(flake.velocity));
}

/// Flakes beyond a lens are drawn before it, so that it refracts them.
fn layerOf(lens: vec4f, position: vec3f) -> u32 {
  return select(FRONT, BEHIND, beyondLens(lens, position));
}

/// Metres that its streak reaches to each side.
fn streakLengthOf(flake: ViewedFlake) -> f32 {
  return select(0.0, 0.5 * exposureOf(flake) * length(flake.velocity), SCENIC);
}

fn projectedWithStreak(view: View, flake: ViewedFlake, streakLength: f32) -> Projection {
  let depth = depthOf(view, flake.position);
  let inverseDepth = inverseDepthOf(view, max(depth, NEAREST_DEPTH));
  let pixelsPerMetre = view.focalLength * inverseDepth;
  let radius = flake.radius * pixelsPerMetre;
  let defocus = max(pixelsPerMetre - view.focalLength * (1.0 / FOCUS), 0.0);
  let blur = select(0.0, defocus * select(APERTURE, 0.0, isOrthographic(view)), SCENIC);
  let streak = streakLength * pixelsPerMetre;
  return Projection(pixelOf(view, flake.position, inverseDepth), depth, radius, blur, radius + blur + streak);
}

fn projected(view: View, flake: ViewedFlake) -> Projection {
  return projectedWithStreak(view, flake, streakLengthOf(flake));
}

fn isSpeck(projection: Projection) -> bool {
  return max(projection.radius + projection.blur - SPECK_RADIUS, projection.reach - SPECK_REACH) < 0.0;
}

/// The light in a flake, in fully covered pixels.
fn lightOf(radius: f32, opacity: f32) -> f32 {
  return PI * radius * radius * opacity;
}

/// A disc's area over π. A linear edge adds a twelfth of its width squared.
fn spreadOf(disc: Disc) -> f32 {
  return square(disc.radius) + square(disc.softness) / 12.0;
}

/// The disc that holds exactly a flake's light, however small or blurred it is.
fn discOf(radius: f32, blur: f32, opacity: f32) -> Disc {
  let softness = max(1.0, BLURRED_EDGE * min(radius, blur));
  let shape = Disc(max(max(radius, blur), THINNEST_RADIUS), softness, 1.0);
  return Disc(shape.radius, softness, opacity * square(radius) / spreadOf(shape));
}

/// Fades a disc out over the last third of the way to the largest radius.
fn withinFillLimit(view: View, disc: Disc) -> Disc {
  let largest = LARGEST_RADIUS * max(view.size.y, SMALLEST_PICTURE);
  return Disc(disc.radius, disc.softness, disc.opacity * saturate(3.0 - 3.0 * disc.radius / largest));
}

fn coverage(disc: Disc, fromCenter: f32) -> f32 {
  return disc.opacity * saturate((disc.radius - fromCenter) / disc.softness + 0.5);
}

fn reachOf(disc: Disc) -> f32 {
  return disc.radius + 0.5 * disc.softness;
}
