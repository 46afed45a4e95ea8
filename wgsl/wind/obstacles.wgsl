// The wakes of the world's bodies. Their shapes are chosen by eye.
import package::lib::math::{heading, ramp, rotate, square};
import package::lib::place::{metresOf, UNITS_PER_METRE};
import package::world::standing::{isOccupied, STANDING_CELL_BITS, standingIn, toStandingIn};
import package::world::wakes::wakeSpeedOf;
import package::world::world::{Body, bodyAt, world};

struct Breeze {
  /// A unit vector.
  downwind: vec2f,
  /// In m/s.
  speed: f32,
  /// From 0 to 1, once for each pair of eddies that is shed.
  shedding: f32,
}

struct Wake {
  /// The stream function, divided by `wakeSpeedOf`.
  stream: f32,
  /// In metres.
  height: f32,
  /// The height in metres of the drift that would build up in the end; negative where the wind scours.
  drift: f32,
}

var<uniform> breeze: Breeze;

/// The share of the wind that a wake takes away at its core. Above 1, the air there flows back.
const DEFICIT = 1.6;
/// In metres: no wake is longer, so the nine cells around a point a little upwind hold all that matter.
const LONGEST_WAKE = 13.0;
/// That point lies upwind by this fraction of `LONGEST_WAKE`.
const SEARCHED_UPWIND = 0.3;
/// In radii of the obstacle: the greatest length of a wake.
const WAKE_LENGTH = 9.0;
/// In radii: how far upwind of the obstacle's centre it starts.
const BOW = 2.0;
/// In radii: how far its end swings to each side.
const SWING = 1.2;
/// In radii: the wavelength of that swing.
const EDDY_LENGTH = 5.0;
/// Across the wake, its slowing and its height fall off as Gaussians, exp(-k · radii²). These are the two k.
const NARROWNESS = vec2f(0.6, 0.15);
/// A wake reaches the obstacle's full height where its strength is one over this.
const BUILD_UP = 4.0;
/// A drift's height, as a fraction of the lesser of the obstacle's radius and height.
const DRIFT_SHARE = 0.55;
/// In metres.
const TALLEST_DRIFT = 0.9;
/// The fraction of its width that the drift's tail loses by its end.
const TAPER = 0.55;
/// The range downwind, in radii, over which the tail rises.
const TAIL_RISES = vec2f(0.0, 1.8);
/// The depth of the moat that the wind scours around an obstacle, as a fraction of the tail's height.
const MOAT_DEPTH = 0.45;
/// In radii of the obstacle.
const MOAT_RADIUS = 1.25;
const MOAT_HALF_WIDTH = 0.5;
/// In radii downwind: the moat is gone at the first, and at full depth at the second.
const MOAT_ENDS = vec2f(1.3, -0.3);
/// The fractions of a body's radius and height that block the wind. A cone lets it through its fringe.
const DOME_BULK = vec2f(0.8);
const CONE_BULK = vec2f(0.6, 0.5);
/// A capsule counts as a round obstacle, whose radius is greater by this fraction of the capsule's length.
const LENGTH_SHARE = 0.2;

/// From -1 to 1: a tail of snow tapers off in the lee, and the wind digs a moat where it squeezes past. `local` is in
/// radii, with x downwind. `progress` runs from 0 at the obstacle to 1 at the wake's end.
fn driftShape(local: vec2f, progress: f32, strength: f32) -> f32 {
  let tail = exp(-square(local.y / (1.0 - TAPER * progress))) * ramp(TAIL_RISES, local.x) * strength;
  return tail - MOAT_DEPTH * exp(-square((length(local) - MOAT_RADIUS) / MOAT_HALF_WIDTH)) * ramp(MOAT_ENDS, local.x);
}

/// `offset` is from the obstacle, and `size` its radius and height. `flow` is the air's velocity past it.
fn wakeOf(offset: vec2f, size: vec2f, flow: vec2f) -> Wake {
  let speed = length(flow) + 1e-6;
  let radius = max(size.x, 1e-3);
  let local = rotate(offset, flow * vec2f(1.0, -1.0)) / (speed * radius);
  let progress = saturate(local.x / min(WAKE_LENGTH, LONGEST_WAKE / radius));
  let strength = (1.0 - smoothstep(0.0, 1.0, progress)) * smoothstep(-BOW, 0.0, local.x) * f32(size.y * speed > 1e-3);
  // The wake snakes, as eddies leave each side in turn.
  let across = local.y + SWING * progress * heading(local.x / EDDY_LENGTH - breeze.shedding).y;
  let profiles = strength * exp(-NARROWNESS * square(across));
  let drift = min(DRIFT_SHARE * min(size.x, size.y), TALLEST_DRIFT) * driftShape(local, progress, strength);
  let stream = -DEFICIT * radius * across * profiles.x * speed / wakeSpeedOf(breeze.downwind * breeze.speed);
  return Wake(stream, size.y * saturate(BUILD_UP * profiles.y), drift * saturate(breeze.speed / speed));
}

fn occupiedInRow(first: vec2i) -> u32 {
  let occupied = vec3(isOccupied(first), isOccupied(first + vec2i(1, 0)), isOccupied(first + vec2i(2, 0)));
  return dot(vec3u(occupied), vec3u(1u, 2u, 4u));
}

/// A bit mask of the 3 × 3 cells that hold a body, with four bits for each row. Most cells hold none.
fn occupiedFrom(first: vec2i) -> u32 {
  return occupiedInRow(first) | (occupiedInRow(first + vec2i(0, 1)) << 4u) | (occupiedInRow(first + vec2i(0, 2)) << 8u);
}

fn combinedWake(a: Wake, b: Wake) -> Wake {
  return Wake(a.stream + b.stream, max(a.height, b.height), a.drift + b.drift);
}

fn standingWakesAt(place: vec2i) -> Wake {
  let upwind = place - vec2i(breeze.downwind * (SEARCHED_UPWIND * LONGEST_WAKE * UNITS_PER_METRE));
  let first = (upwind >> vec2u(STANDING_CELL_BITS)) - 1;
  var sum: Wake;
  for (var remaining = occupiedFrom(first); remaining != 0u; remaining &= remaining - 1u) {
    let bit = i32(firstTrailingBit(remaining));
    let cell = first + vec2i(bit & 3, bit >> 2u);
    let body = standingIn(cell);
    let size = vec2f(body.radius, body.height) * mix(DOME_BULK, CONE_BULK, body.conical);
    sum = combinedWake(sum, wakeOf(-toStandingIn(cell, body, place), size, breeze.downwind * breeze.speed));
  }
  return sum;
}

fn wakeBehind(body: Body, place: vec2i) -> Wake {
  let offset = metresOf(place - world.eye) - 0.5 * (body.start + body.end).xz;
  let size = vec2f(body.radius + LENGTH_SHARE * distance(body.start, body.end), 2.0 * body.radius);
  return wakeOf(offset, size * f32(body.opacity > 0.0), breeze.downwind * breeze.speed - body.velocity.xz);
}

fn wakeAt(place: vec2i) -> Wake {
  var sum = standingWakesAt(place);
  for (var i = 0u; i < world.bodyCount; i++) {
    sum = combinedWake(sum, wakeBehind(bodyAt(i), place));
  }
  return sum;
}
