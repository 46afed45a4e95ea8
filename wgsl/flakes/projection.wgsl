// Projects a flake onto the screen. Splats, billboards and points all take their size and coverage from here.
import package::flakes::scenic::SCENIC;
import package::flakes::state::NATURAL;
import package::lib::math::{PI, square};
import package::lib::view::{depthOf, inverseDepthOf, isOrthographic, pixelOf, View};
import package::world::lens::beyondLens;

/// A flake relative to the camera, in metres and m/s.
struct ViewedFlake {
  /// Its apparent position, from the eye.
  position: vec3f,
  radius: f32,
  velocity: vec3f,
  opacity: f32,
  /// Its true position, which differs from the apparent one if it is seen through refraction.
  site: vec3f,
  /// Random bits that choose its shape and spin.
  bits: u32,
  /// Packed. It is 0 until `litAndSheltered` sets it.
  illumination: u32,
}

struct Look {
  /// Drawn size over true size.
  magnification: f32,
  /// One over the diameter at which the drawn size levels off, which limits the rare giant flakes of heavy snow.
  inverseLargestDiameter: f32,
  /// The row of the crystal atlas that this habit uses.
  shapeRow: u32,
}

/// Where a flake falls in the picture. `depth` is in metres, and the other lengths are in pixels.
struct Projection {
  center: vec2f,
  depth: f32,
  radius: f32,
  /// The radius of its circle of confusion.
  blur: f32,
  /// Its greatest extent from the centre: the radius, plus the blur, plus half of the motion streak.
  reach: f32,
}

/// A disc on screen, in pixels. Its edge fades linearly over a width of `softness`.
struct Disc {
  radius: f32,
  softness: f32,
  opacity: f32,
}

var<uniform> look: Look;

/// The two sides of the lens. A scene without one has only `FRONT`.
const FRONT = 0u;
const BEHIND = 1u;
/// A speck is drawn into a single pixel. Its radius plus its blur is under this many pixels.
const SPECK_RADIUS = 0.5;
/// A speck's reach is also under this many pixels.
const SPECK_REACH = 1.5;
/// The near plane for flakes, in metres.
const NEAREST_DEPTH = 0.05;
/// The share of its circle that a crystal or a clump fills.
const SHAPE_FILL = 0.6;
/// The exposure time for the motion blur of slow flakes, in seconds.
const SHUTTER = 0.016;
/// The radius of the camera's aperture, in metres.
const APERTURE = 0.0045;
/// The focus distance in metres. Only nearer flakes are blurred.
const FOCUS = 1.6;
/// A blurred edge is this many times as wide as the lesser of the radius and the blur.
const BLURRED_EDGE = 1.4;
/// In pixels. A smaller disc could slip between pixel centres, and would twinkle.
const THINNEST_RADIUS = 0.6;
/// The largest radius drawn, as a fraction of the picture's height. Flakes fade as they near it, to limit overdraw.
const LARGEST_RADIUS = 0.12;
/// A picture under this many pixels high is cheap to fill, so it gets the limit of one this high.
const SMALLEST_PICTURE = 360.0;

fn drawnRadius(look: Look, diameter: f32) -> f32 {
  let radius = 0.5 * diameter * look.magnification;
  return select(radius, radius / (1.0 + 2.0 * radius * look.inverseLargestDiameter), SCENIC && NATURAL);
}

/// Seconds over which a flake is motion-blurred. A fast one gets fewer, or a gale would look like rain.
fn exposureTimeOf(flake: ViewedFlake) -> f32 {
  return SHUTTER * inverseSqrt(1.0 + length(flake.velocity));
}

/// Flakes beyond a lens are drawn before it, so that it refracts them.
fn lensSideOf(lens: vec4f, position: vec3f) -> u32 {
  return select(FRONT, BEHIND, beyondLens(lens, position));
}

/// Half the length of its motion streak, in metres.
fn streakLengthOf(flake: ViewedFlake) -> f32 {
  return select(0.0, 0.5 * exposureTimeOf(flake) * length(flake.velocity), SCENIC);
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

/// The area that a flake covers, in fully opaque pixels.
fn coveredAreaOf(radius: f32, opacity: f32) -> f32 {
  return PI * radius * radius * opacity;
}

/// A disc's area over π. A linear edge adds a twelfth of its width squared.
fn areaOverPi(disc: Disc) -> f32 {
  return square(disc.radius) + square(disc.softness) / 12.0;
}

/// The disc whose total coverage is exactly the flake's, however small or blurred that is.
fn discOf(radius: f32, blur: f32, opacity: f32) -> Disc {
  let softness = max(1.0, BLURRED_EDGE * min(radius, blur));
  let shape = Disc(max(max(radius, blur), THINNEST_RADIUS), softness, 1.0);
  return Disc(shape.radius, softness, opacity * square(radius) / areaOverPi(shape));
}

/// Fades a disc out over the last third of the way to the largest radius.
fn withinFillLimit(view: View, disc: Disc) -> Disc {
  let largest = LARGEST_RADIUS * max(view.size.y, SMALLEST_PICTURE);
  return Disc(disc.radius, disc.softness, disc.opacity * saturate(3.0 - 3.0 * disc.radius / largest));
}

/// A disc's alpha at `fromCenter` pixels from its centre.
fn coverage(disc: Disc, fromCenter: f32) -> f32 {
  return disc.opacity * saturate((disc.radius - fromCenter) / disc.softness + 0.5);
}

fn reachOf(disc: Disc) -> f32 {
  return disc.radius + 0.5 * disc.softness;
}
