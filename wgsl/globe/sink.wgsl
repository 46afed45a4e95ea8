// How a flake moves in the globe, in the globe's own axes: carried, sinking, settling and lifted again.
import package::emitters::emitter::{Emitter, launched};
import package::flakes::fall::{Fall, flutterOf};
import package::flakes::state::{Motion, Traits};
import package::globe::relief::figureHeightAt;
import package::globe::rest::{atRest, isResting, meltedShare};
import package::lib::hash::{hash, unitFrom, unitsAfter, unitsFrom};
import package::lib::math::{heading, square};
import package::water::current::currentAt;

/// Shares are of the resting flakes, in this step.
struct Swirl {
  /// A unit vector.
  down: vec3f,
  /// Differs from step to step.
  key: u32,
  /// 1 while flakes return through the fountain rather than at the top.
  spouting: f32,
  /// The share that shaking lifts, and about how fast, in m/s.
  lifted: f32,
  vigour: f32,
  /// The share of its size that a resting flake loses.
  melting: f32,
  /// The share that return, of those that have melted this far.
  returning: f32,
  returnsFrom: f32,
}

var<uniform> swirl: Swirl;
var<uniform> fountain: Emitter;

/// In metres.
const WALL_RADIUS = 0.975;
/// Seconds in which a flake takes up the water's speed.
const WATER_LAG = 0.3;
/// Seconds of a step over which the water ahead is worth asking.
const LONGEST_LOOK = 0.5;
/// In m/s under 9.81 m/s²: the smallest flake, and the gain for each metre of diameter up to the fastest.
const SLOWEST_SINKING = 0.068;
const SINKING_GAIN = 5.0;
const FASTEST_SINKING = 0.13;
/// Water calms flutter to this share.
const FLUTTER_IN_WATER = 0.09;
/// A flake that touches something stays there if it is slower than this, in m/s.
const SETTLING_SPEED = 0.12;
/// The share of the water's speed that the glass turns inward.
const REBOUND = 0.8;
/// A flake can step up onto something this many metres higher. Anything taller is a wall to it.
const STEP_UP = 0.04;
/// In m/s².
const EARTH_GRAVITY = 9.81;
/// Over a step of many times this many seconds, the sway comes to nothing.
const SWAY_TIME = 0.25;
/// It can rest where its support faces up by more than this cosine, and clings until within this one of level.
const RESTING_SLOPE = 0.7;
const CLINGING = 0.25;
/// Metres off its support at which a flake starts when shaken and when it falls off, and in from the glass on return.
const CLEARANCES = vec3f(0.01, 0.002, 0.01);
/// The slowest and the fastest leap, in units of `vigour`.
const LEAPS = vec2f(0.2, 1.8);
/// Any direction that `down` is unlikely to take.
const ASKEW = vec3f(0.48, 0.6, 0.64);

fn weightOf(fall: Fall) -> f32 {
  return fall.gravity / EARTH_GRAVITY;
}

fn steadyInWater(fall: Fall, swirl: Swirl, position: vec3f, traits: Traits) -> vec3f {
  let sinking = min(SLOWEST_SINKING + SINKING_GAIN * traits.diameter, FASTEST_SINKING) * weightOf(fall);
  let flutter = flutterOf(fall, traits) * FLUTTER_IN_WATER / (1.0 + square(fall.dt / SWAY_TIME));
  return currentAt(position) + swirl.down * sinking + vec3f(flutter.x, 0.0, flutter.y);
}

/// The nearest point that is in the water.
fn inWater(position: vec3f) -> vec3f {
  let inside = position * min(WALL_RADIUS / (length(position) + 1e-9), 1.0);
  let height = max(inside.y, figureHeightAt(inside.xz));
  let room = sqrt(max(square(WALL_RADIUS) - square(height), 0.0));
  let place = inside.xz * min(room / (length(inside.xz) + 1e-9), 1.0);
  return vec3f(place.x, height, place.y);
}

/// The way out of whatever a flake lies on: the glass where it is against that, and otherwise the figures.
fn supportAt(position: vec3f) -> vec3f {
  let onGlass = length(position) > WALL_RADIUS - 1e-3 && position.y > figureHeightAt(position.xz) + 1e-3;
  return select(vec3f(0.0, 1.0, 0.0), -position / WALL_RADIUS, onGlass);
}

/// Spread evenly as seen from above, just under the glass.
fn atTop(down: vec3f, dice: vec2f) -> vec3f {
  let side = normalize(cross(down, ASKEW) + 1e-6);
  let across = heading(dice.x) * sqrt(dice.y);
  let outward = side * across.x + cross(down, side) * across.y - down * sqrt(1.0 - dice.y);
  return outward * (WALL_RADIUS - CLEARANCES.z);
}

fn either(usual: Motion, other: Motion, takesOther: bool) -> Motion {
  let position = select(usual.position, other.position, takesOther);
  return Motion(position, select(usual.velocity, other.velocity, takesOther));
}

/// A resting flake melts, and may be shaken up, return, or fall off. Early returns here crash Firefox on Mesa 22.
fn roused(swirl: Swirl, motion: Motion, traits: Traits) -> Motion {
  let bits = hash(traits.bits + swirl.key);
  let dice = unitsFrom(hash(bits));
  let melted = min(meltedShare(motion) + swirl.melting, 1.0);
  let support = supportAt(motion.position);
  let chance = unitFrom(bits);
  let spouted = launched(fountain, bits);

  let leap = (support * mix(LEAPS.x, LEAPS.y, dice.w) + dice.xyz - 0.5) * swirl.vigour;
  let shaken = Motion(motion.position + CLEARANCES.x * support, leap);
  let returned = either(Motion(atTop(swirl.down, unitsAfter(~bits).xy), vec3f()), spouted, swirl.spouting > 0.0);
  let loosened = Motion(motion.position + CLEARANCES.y * support, vec3f());
  // Some cling longer than others as the globe is tipped.
  let falls = melted < 1.0 && dot(support, swirl.down) > CLINGING * (2.0 * unitsFrom(traits.bits).z - 1.0);
  let returns = 1.0 - chance <= swirl.returning && melted >= swirl.returnsFrom;
  let left = either(atRest(motion.position, melted), loosened, falls);
  return either(either(left, returned, returns), shaken, chance < swirl.lifted);
}

/// A flake rides the water by the midpoint rule, and only its slip against the water lags: with inertia, or a
/// cruder rule, the swirl would fling every flake to the glass. Whatever the step's length, it ends in the water.
fn carried(fall: Fall, swirl: Swirl, motion: Motion, traits: Traits) -> Motion {
  let here = steadyInWater(fall, swirl, motion.position, traits);
  let midway = steadyInWater(fall, swirl, motion.position + here * (0.5 * min(fall.dt, LONGEST_LOOK)), traits);
  let slip = motion.velocity - here;
  let kept = exp(-fall.dt / WATER_LAG);
  let free = motion.position + midway * fall.dt + slip * (WATER_LAG * (1.0 - kept));
  let height = figureHeightAt(free.xz);
  let blocked = height > max(motion.position.y, free.y) + STEP_UP;
  let end = select(free, vec3f(motion.position.x, free.y, motion.position.z), blocked);
  let position = inWater(vec3f(end.x, select(max(end.y, height), end.y, blocked), end.z));
  let velocity = 2.0 * midway - here + slip * kept;
  let touches = distance(position, end) > 1e-5;
  let support = supportAt(position);
  let slow = length(velocity) < SETTLING_SPEED + FASTEST_SINKING * weightOf(fall);
  if touches && slow && dot(support, swirl.down) < -RESTING_SLOPE {
    return atRest(position, 0.0);
  }
  // It is turned back into the stream, or flakes would gather in the still water along the glass.
  let rebound = max(-2.0 * dot(velocity, support), 0.0) + REBOUND * max(length(here) - FASTEST_SINKING, 0.0);
  return Motion(position, velocity + support * select(0.0, rebound, touches));
}

fn sunk(fall: Fall, swirl: Swirl, motion: Motion, traits: Traits) -> Motion {
  var next = motion;
  // A step of no time must change no bit.
  if fall.dt > 0.0 && isResting(next) {
    next = roused(swirl, next, traits);
  }
  if fall.dt > 0.0 && !isResting(next) {
    next = carried(fall, swirl, next, traits);
  }
  return next;
}
