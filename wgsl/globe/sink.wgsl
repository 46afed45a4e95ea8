// How a flake moves in the globe, in the globe's own axes: carried, sinking, settling and lifted again.
import package::emitters::emitter::{Emitter, launched};
import package::flakes::fall::{Fall, flutterOf};
import package::flakes::state::{Motion, Traits};
import package::globe::relief::figureHeightAt;
import package::globe::rest::{atRest, isResting, meltedShare};
import package::lib::hash::{hash, unitFrom, unitsAfter, unitsFrom};
import package::lib::math::{heading, square};
import package::water::current::currentAt;

/// What this step does to the resting flakes.
struct Swirl {
  /// The direction of gravity, as a unit vector.
  down: vec3f,
  /// A random seed that differs from step to step.
  key: u32,
  /// 1 while flakes return through the fountain rather than at the top.
  spouting: f32,
  /// The probability that shaking lifts a resting flake.
  lifted: f32,
  /// About how fast it then leaps, in m/s.
  leapSpeed: f32,
  /// The share of its size that a resting flake loses.
  melting: f32,
  /// The probability that a resting flake returns to the water, once `meltedToReturn` of it has melted.
  returning: f32,
  meltedToReturn: f32,
}

var<uniform> swirl: Swirl;
var<uniform> fountain: Emitter;

/// Flakes stay within this many metres of the centre.
const WALL_RADIUS = 0.975;
/// Seconds in which a flake takes up the water's speed.
const WATER_LAG = 0.3;
/// In seconds: the midpoint rule takes a longer step to be this long, as the water farther ahead tells it nothing.
const LONGEST_LOOKAHEAD = 0.5;
/// Sinking speeds under Earth's gravity, in m/s: of the smallest flake, and of the fastest.
const SLOWEST_SINKING = 0.068;
const FASTEST_SINKING = 0.13;
/// The m/s of sinking that each metre of diameter adds.
const SINKING_GAIN = 5.0;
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
/// In seconds. Flutter averages out over a step that is much longer than this, so it is faded out there.
const SWAY_TIME = 0.25;
/// A flake can settle where the cosine between its support's normal and up is more than this.
const RESTING_SLOPE = 0.7;
/// It falls off once its support is about vertical: at a cosine of its own, within this of 0.
const CLINGING = 0.25;
/// Metres off its support at which a flake starts, when it is shaken up and when it falls off.
const SHAKEN_CLEARANCE = 0.01;
const FALLING_CLEARANCE = 0.002;
/// Metres inside the glass at which a flake returns.
const RETURN_CLEARANCE = 0.01;
/// The slowest and the fastest leap, in units of `leapSpeed`.
const LEAPS = vec2f(0.2, 1.8);
/// A direction that `down` is unlikely to take, so that their cross product is not zero.
const ASKEW = vec3f(0.48, 0.6, 0.64);

fn relativeGravity(fall: Fall) -> f32 {
  return fall.gravity / EARTH_GRAVITY;
}

/// The velocity that a flake tends to: the current's, plus its own sinking and flutter.
fn steadyInWater(fall: Fall, swirl: Swirl, position: vec3f, traits: Traits) -> vec3f {
  let sinking = min(SLOWEST_SINKING + SINKING_GAIN * traits.diameter, FASTEST_SINKING) * relativeGravity(fall);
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

/// The normal of whatever a flake lies on: the glass where it is against that, and otherwise the figures.
fn supportNormalAt(position: vec3f) -> vec3f {
  let onGlass = length(position) > WALL_RADIUS - 1e-3 && position.y > figureHeightAt(position.xz) + 1e-3;
  return select(vec3f(0.0, 1.0, 0.0), -position / WALL_RADIUS, onGlass);
}

/// A random point just under the top of the glass. They are spread evenly as seen from above.
fn atTop(down: vec3f, dice: vec2f) -> vec3f {
  let side = normalize(cross(down, ASKEW) + 1e-6);
  let across = heading(dice.x) * sqrt(dice.y);
  let outward = side * across.x + cross(down, side) * across.y - down * sqrt(1.0 - dice.y);
  return outward * (WALL_RADIUS - RETURN_CLEARANCE);
}

/// `select`, which WGSL lacks for structs.
fn either(usual: Motion, other: Motion, takesOther: bool) -> Motion {
  let position = select(usual.position, other.position, takesOther);
  return Motion(position, select(usual.velocity, other.velocity, takesOther));
}

/// A resting flake melts, and may be shaken up, return, or fall off. Early returns here crash Firefox on Mesa 22.
fn advancedAtRest(swirl: Swirl, motion: Motion, traits: Traits) -> Motion {
  let bits = hash(traits.bits + swirl.key);
  let dice = unitsFrom(hash(bits));
  let melted = min(meltedShare(motion) + swirl.melting, 1.0);
  let support = supportNormalAt(motion.position);
  let chance = unitFrom(bits);
  let spouted = launched(fountain, bits);

  let leap = (support * mix(LEAPS.x, LEAPS.y, dice.w) + dice.xyz - 0.5) * swirl.leapSpeed;
  let shaken = Motion(motion.position + SHAKEN_CLEARANCE * support, leap);
  let returned = either(Motion(atTop(swirl.down, unitsAfter(~bits).xy), vec3f()), spouted, swirl.spouting > 0.0);
  let loosened = Motion(motion.position + FALLING_CLEARANCE * support, vec3f());
  // Some cling longer than others as the globe is tipped.
  let falls = melted < 1.0 && dot(support, swirl.down) > CLINGING * (2.0 * unitsFrom(traits.bits).z - 1.0);
  let returns = 1.0 - chance <= swirl.returning && melted >= swirl.meltedToReturn;
  // The last to apply wins: falling off, then returning, then being shaken up.
  let unlifted = either(atRest(motion.position, melted), loosened, falls);
  return either(either(unlifted, returned, returns), shaken, chance < swirl.lifted);
}

/// A flake rides the water by the midpoint rule, and only its slip against the water lags: with inertia, or a
/// cruder rule, the swirl would fling every flake to the glass. Whatever the step's length, it ends in the water.
fn carried(fall: Fall, swirl: Swirl, motion: Motion, traits: Traits) -> Motion {
  let here = steadyInWater(fall, swirl, motion.position, traits);
  let midpoint = motion.position + here * (0.5 * min(fall.dt, LONGEST_LOOKAHEAD));
  let midway = steadyInWater(fall, swirl, midpoint, traits);
  let slip = motion.velocity - here;
  let kept = exp(-fall.dt / WATER_LAG);
  let unobstructed = motion.position + midway * fall.dt + slip * (WATER_LAG * (1.0 - kept));
  let height = figureHeightAt(unobstructed.xz);
  let blocked = height > max(motion.position.y, unobstructed.y) + STEP_UP;
  let end = select(unobstructed, vec3f(motion.position.x, unobstructed.y, motion.position.z), blocked);
  let position = inWater(vec3f(end.x, select(max(end.y, height), end.y, blocked), end.z));
  // The steady velocity is extrapolated to the end of the step.
  let velocity = 2.0 * midway - here + slip * kept;
  let touches = distance(position, end) > 1e-5;
  let support = supportNormalAt(position);
  let slow = length(velocity) < SETTLING_SPEED + FASTEST_SINKING * relativeGravity(fall);
  if touches && slow && dot(support, swirl.down) < -RESTING_SLOPE {
    return atRest(position, 0.0);
  }
  // It is turned back into the stream, or flakes would gather in the still water along the glass.
  let rebound = max(-2.0 * dot(velocity, support), 0.0) + REBOUND * max(length(here) - FASTEST_SINKING, 0.0);
  return Motion(position, velocity + support * select(0.0, rebound, touches));
}

/// A flake after one step.
fn advancedInWater(fall: Fall, swirl: Swirl, motion: Motion, traits: Traits) -> Motion {
  var next = motion;
  // A step of no time must change no bit.
  if fall.dt > 0.0 && isResting(next) {
    next = advancedAtRest(swirl, next, traits);
  }
  if fall.dt > 0.0 && !isResting(next) {
    next = carried(fall, swirl, next, traits);
  }
  return next;
}
