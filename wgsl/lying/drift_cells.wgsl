// What the kernels that build drifts share. They take one gale after another, over the whole grid of obstacles.
import package::lying::obstacles::{NO_GROUND, Obstacle, obstacleIndex, OBSTACLES_SIDE};

struct Drifting {
  /// The grid's first cell, and a cell's side in metres.
  firstCell: vec2i,
  cellSize: f32,
  /// The height that is 0 in the map of drifts.
  base: f32,
  /// The present gale: see `Gale` in src/snow/lying/gales.ts. `blown` is in kg/m, and `supply` in mm of water.
  downwind: vec2f,
  blown: f32,
  supply: f32,
  /// See `Gales` there. `bulk` is metres of snow per mm of water, and the other two are in mm of water.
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
  /// What this gale would deposit here if it had snow enough.
  room: f32,
  /// How hard this gale scours here, as a factor: 0 in a lee, 1 in the open, and more beside a corner.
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
