// What the kernels that build drifts share. They take one gale after another, over the whole grid of obstacles.
import package::lying::obstacles::{NO_GROUND, Obstacle, obstacleIndex, OBSTACLES_SIDE};

struct Drifting {
  /// The grid's first cell, and a cell's side in metres.
  firstCell: vec2i,
  cellSize: f32,
  /// The height that is 0 in the map of drifts.
  base: f32,
  /// These are explained in src/snow/lying/gales.ts.
  downwind: vec2f,
  blown: f32,
  supply: f32,
  bulk: f32,
  melted: f32,
  leastWater: f32,
}

/// In millimetres of water.
struct DriftedCell {
  /// What the gales so far have added or taken: on open ground, under cover, and on a roof.
  onGround: f32,
  blownIn: f32,
  onRoof: f32,
  /// What this gale would leave here if it had snow enough; and how hard it scours, which is 1 in the open.
  room: f32,
  scouring: f32,
}

var<uniform> drifting: Drifting;
var<storage> obstacles: array<Obstacle>;
var<storage, read_write> driftedCells: array<DriftedCell>;

fn isInGrid(at: vec2i) -> bool {
  return all(at >= vec2i()) && all(at < vec2i(OBSTACLES_SIDE));
}

/// `at` counts cells from the grid's first.
fn obstacleAt(at: vec2i) -> Obstacle {
  let found = obstacles[obstacleIndex(drifting.firstCell + at)];
  let isIn = f32(isInGrid(at));
  return Obstacle(select(NO_GROUND, found.ground, isInGrid(at)), found.top, found.rise * isIn, found.open * isIn);
}

fn driftedIndex(at: vec2i) -> i32 {
  let within = clamp(at, vec2i(), vec2i(OBSTACLES_SIDE - 1));
  return within.y * OBSTACLES_SIDE + within.x;
}
