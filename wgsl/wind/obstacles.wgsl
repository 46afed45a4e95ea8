// The wakes of whatever stands in the wind: plants, and the sphere or the car. Their shapes are chosen by eye.
import package::ground::place::{metresOf, UNITS_PER_METRE};
import package::lib::math::{heading, ramp, rotate, square};
import package::meshes::forest::{HAS_FOREST, hasPlant, PLANT_CELL_BITS, plantIn, toPlantIn};

struct Breeze {
  /// A unit vector.
  downwind: vec2f,
  /// The place of the one obstacle that moves, and its radius and height in metres; 0 if there is none.
  mover: vec2i,
  moverSize: vec2f,
  /// From 0 to 1, once for each pair of eddies that is shed.
  shedding: f32,
}

struct Wake {
  /// The stream function for a wind of 1 m/s.
  stream: f32,
  /// In metres.
  height: f32,
  /// The height of the drift that it would gather in the end; negative where it scours.
  drift: f32,
}

var<uniform> breeze: Breeze;

/// The share of the wind that a wake takes away at its core. Above 1, the air there flows back.
const DEFICIT = 1.6;
/// In metres: no wake is longer, so the nine cells of plants around a point a little upwind hold all that matter.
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
/// The shares of their radius and height that stop the wind. A fir lets it through the tips of its boughs.
const ROCK_BULK = vec2f(0.8);
const FIR_BULK = vec2f(0.6, 0.5);

/// From -1 to 1: a tail of snow tapers off in the lee, and the wind digs a moat where it squeezes past.
fn driftShape(local: vec2f, spent: f32, strength: f32) -> f32 {
  let tail = exp(-square(local.y / (1.0 - TAPER * spent))) * ramp(TAIL_RISES, local.x) * strength;
  return tail - MOAT.x * exp(-square((length(local) - MOAT.y) / MOAT.z)) * ramp(MOAT_ENDS, local.x);
}

/// `offset` is from the obstacle, and `size` its radius and height.
fn wakeOf(offset: vec2f, size: vec2f) -> Wake {
  let radius = max(size.x, 1e-3);
  let local = rotate(offset, breeze.downwind * vec2f(1.0, -1.0)) / radius;
  let spent = saturate(local.x / min(WAKE_LENGTH, LONGEST_WAKE / radius));
  let strength = (1.0 - smoothstep(0.0, 1.0, spent)) * smoothstep(-BOW, 0.0, local.x) * f32(size.y > 0.0);
  // The wake snakes, as eddies leave each side in turn.
  let across = local.y + SWING * spent * heading(local.x / EDDY_LENGTH - breeze.shedding).y;
  let profiles = strength * exp(-NARROWNESS * square(across));
  let drift = min(DRIFT_SHARE * min(size.x, size.y), TALLEST_DRIFT) * driftShape(local, spent, strength);
  return Wake(-DEFICIT * radius * across * profiles.x, size.y * saturate(BUILD_UP * profiles.y), drift);
}

fn plantedInRow(first: vec2i) -> u32 {
  let planted = vec3(hasPlant(first), hasPlant(first + vec2i(1, 0)), hasPlant(first + vec2i(2, 0)));
  return dot(vec3u(planted), vec3u(1u, 2u, 4u));
}

/// A bit for each of three by three cells that holds a plant, four bits a row. Most hold none.
fn plantedFrom(first: vec2i) -> u32 {
  return plantedInRow(first) | (plantedInRow(first + vec2i(0, 1)) << 4u) | (plantedInRow(first + vec2i(0, 2)) << 8u);
}

fn wakeAt(place: vec2i) -> Wake {
  var offset = metresOf(place - breeze.mover);
  var size = breeze.moverSize;
  if !HAS_FOREST {
    return wakeOf(offset, size);
  }
  let upwind = place - vec2i(breeze.downwind * (SEARCHED_UPWIND * LONGEST_WAKE * UNITS_PER_METRE));
  let first = (upwind >> vec2u(PLANT_CELL_BITS)) - 1;
  var sum: Wake;
  // The mover comes first, so that the turn which software spends on leaving a loop does some work.
  for (var left = plantedFrom(first); ; left &= left - 1u) {
    let wake = wakeOf(offset, size);
    sum = Wake(sum.stream + wake.stream, max(sum.height, wake.height), sum.drift + wake.drift);
    if left == 0u {
      break;
    }
    let bit = i32(firstTrailingBit(left));
    let cell = first + vec2i(bit & 3, bit >> 2u);
    let plant = plantIn(cell);
    size = vec2f(plant.radius, plant.height) * mix(ROCK_BULK, FIR_BULK, plant.conical);
    offset = -toPlantIn(cell, plant, place);
  }
  return sum;
}
