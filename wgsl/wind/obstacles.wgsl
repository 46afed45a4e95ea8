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
  /// The stream function, over `wakeSpeedOf`.
  stream: f32,
  /// In metres.
  height: f32,
  /// The height of the drift that it would gather in the end; negative where it scours.
  drift: f32,
}

var<uniform> breeze: Breeze;

/// The share of the wind that a wake takes away at its core. Above 1, the air there flows back.
const DEFICIT = 1.6;
/// In metres: no wake is longer, so the nine cells around a point a little upwind hold all that matter.
const LONGEST_WAKE = 13.0;
/// The share of that by which that point lies upwind.
const SEARCHED_UPWIND = 0.3;
/// In radii: how long a wake is at most, how far upwind it starts, how far its end swings,
/// and how long its eddies are.
const WAKE_LENGTH = 9.0;
const BOW = 2.0;
const SWING = 1.2;
const EDDY_LENGTH = 5.0;
/// How fast its slowing and its height fall off to the sides, and how much sooner its height builds up.
const NARROWNESS = vec2f(0.6, 0.15);
const BUILD_UP = 4.0;
/// A drift's height as a share of the obstacle's least size, and at most in metres.
const DRIFT_SHARE = 0.55;
const TALLEST_DRIFT = 0.9;
/// The share of its width that the tail loses, and the radii over which it rises.
const TAPER = 0.55;
const TAIL_RISES = vec2f(0.0, 1.8);
/// The moat: its depth over the tail's height, its radius and half width in radii, and where it ends along the wind.
const MOAT = vec3f(0.45, 1.25, 0.5);
const MOAT_ENDS = vec2f(1.3, -0.3);
/// The shares of their radius and height that stop the wind. A cone lets it through its fringe.
const DOME_BULK = vec2f(0.8);
const CONE_BULK = vec2f(0.6, 0.5);
/// A body in the list is as much wider as this share of its length.
const LENGTH_SHARE = 0.2;

/// From -1 to 1: a tail of snow tapers off in the lee, and the wind digs a moat where it squeezes past.
fn driftShape(local: vec2f, spent: f32, strength: f32) -> f32 {
  let tail = exp(-square(local.y / (1.0 - TAPER * spent))) * ramp(TAIL_RISES, local.x) * strength;
  return tail - MOAT.x * exp(-square((length(local) - MOAT.y) / MOAT.z)) * ramp(MOAT_ENDS, local.x);
}

/// `offset` is from the obstacle, and `size` its radius and height. `flow` is the air's velocity past it.
fn wakeOf(offset: vec2f, size: vec2f, flow: vec2f) -> Wake {
  let speed = length(flow) + 1e-6;
  let radius = max(size.x, 1e-3);
  let local = rotate(offset, flow * vec2f(1.0, -1.0)) / (speed * radius);
  let spent = saturate(local.x / min(WAKE_LENGTH, LONGEST_WAKE / radius));
  let strength = (1.0 - smoothstep(0.0, 1.0, spent)) * smoothstep(-BOW, 0.0, local.x) * f32(size.y * speed > 1e-3);
  // The wake snakes, as eddies leave each side in turn.
  let across = local.y + SWING * spent * heading(local.x / EDDY_LENGTH - breeze.shedding).y;
  let profiles = strength * exp(-NARROWNESS * square(across));
  let drift = min(DRIFT_SHARE * min(size.x, size.y), TALLEST_DRIFT) * driftShape(local, spent, strength);
  let stream = -DEFICIT * radius * across * profiles.x * speed / wakeSpeedOf(breeze.downwind * breeze.speed);
  return Wake(stream, size.y * saturate(BUILD_UP * profiles.y), drift * saturate(breeze.speed / speed));
}

fn occupiedInRow(first: vec2i) -> u32 {
  let occupied = vec3(isOccupied(first), isOccupied(first + vec2i(1, 0)), isOccupied(first + vec2i(2, 0)));
  return dot(vec3u(occupied), vec3u(1u, 2u, 4u));
}

/// A bit for each of three by three cells that holds a body, four bits a row. Most hold none.
fn occupiedFrom(first: vec2i) -> u32 {
  return occupiedInRow(first) | (occupiedInRow(first + vec2i(0, 1)) << 4u) | (occupiedInRow(first + vec2i(0, 2)) << 8u);
}

fn joined(a: Wake, b: Wake) -> Wake {
  return Wake(a.stream + b.stream, max(a.height, b.height), a.drift + b.drift);
}

fn standingWakesAt(place: vec2i) -> Wake {
  let upwind = place - vec2i(breeze.downwind * (SEARCHED_UPWIND * LONGEST_WAKE * UNITS_PER_METRE));
  let first = (upwind >> vec2u(STANDING_CELL_BITS)) - 1;
  var sum: Wake;
  for (var left = occupiedFrom(first); left != 0u; left &= left - 1u) {
    let bit = i32(firstTrailingBit(left));
    let cell = first + vec2i(bit & 3, bit >> 2u);
    let body = standingIn(cell);
    let size = vec2f(body.radius, body.height) * mix(DOME_BULK, CONE_BULK, body.conical);
    sum = joined(sum, wakeOf(-toStandingIn(cell, body, place), size, breeze.downwind * breeze.speed));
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
    sum = joined(sum, wakeBehind(bodyAt(i), place));
  }
  return sum;
}
