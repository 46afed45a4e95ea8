// The wakes of whatever stands in the wind: plants, and the sphere or the car. Their shapes are chosen by eye.
import package::ground::place::{metresOf, UNITS_PER_METRE};
import package::lib::math::{heading, rotate, square};
import package::meshes::forest::{HAS_FOREST, PLANT_CELL_BITS, plantIn, toPlantIn};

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
const TALLEST_DRIFT = 0.9;

/// `offset` is from the obstacle, and `size` its radius and height.
fn wakeOf(offset: vec2f, size: vec2f) -> Wake {
  let radius = max(size.x, 1e-3);
  let local = rotate(offset, breeze.downwind * vec2f(1.0, -1.0)) / radius;
  let spent = saturate(local.x / min(9.0, LONGEST_WAKE / radius));
  let along = (1.0 - smoothstep(0.0, 1.0, spent)) * smoothstep(-2.0, 0.0, local.x) * f32(size.y > 0.0);
  // The wake snakes, as eddies leave each side in turn.
  let across = local.y + 1.2 * spent * heading(0.2 * local.x - breeze.shedding).y;
  let stream = -DEFICIT * radius * across * exp(-0.6 * square(across)) * along;

  // A tail of snow tapers off in the lee, and the wind digs a moat where it squeezes past.
  let tail = exp(-square(local.y / (1.0 - 0.55 * spent))) * smoothstep(0.0, 1.8, local.x) * along;
  let moat = exp(-square(2.0 * (length(local) - 1.25))) * (1.0 - smoothstep(-0.3, 1.3, local.x));
  let drift = min(0.55 * min(size.x, size.y), TALLEST_DRIFT) * (tail - 0.45 * moat);
  return Wake(stream, size.y * saturate(4.0 * along * exp(-0.15 * square(across))), drift);
}

fn wakeAt(place: vec2i) -> Wake {
  var sum = wakeOf(metresOf(place - breeze.mover), breeze.moverSize);
  if !HAS_FOREST {
    return sum;
  }
  let upwind = place - vec2i(breeze.downwind * (0.3 * LONGEST_WAKE * UNITS_PER_METRE));
  for (var i = 0; i < 9; i++) {
    let cell = (upwind >> vec2u(PLANT_CELL_BITS)) + vec2i(i % 3, i / 3) - 1;
    let plant = plantIn(cell);
    // A fir lets the wind through the tips of its boughs, and tapers.
    let size = vec2f(plant.radius * f32(plant.height > 0.0), plant.height) * mix(vec2f(0.8), vec2f(0.6, 0.5), plant.conical);
    let wake = wakeOf(-toPlantIn(cell, plant, place), size);
    sum = Wake(sum.stream + wake.stream, max(sum.height, wake.height), sum.drift + wake.drift);
  }
  return sum;
}
