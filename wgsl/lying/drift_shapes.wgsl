// Finds where one gale would bank snow and where it scours, by looking along the wind from each cell.
// The shapes are made to look right: no source gives them for a solid wall.
import package::lib::math::{ramp, square};
import package::lying::drift_cells::{driftedCells, driftedIndex, drifting, obstacleAt};
import package::lying::obstacles::{NO_GROUND, Obstacle};

/// In metres: anything taller makes the drift of this.
const TALLEST_WALL = 2.8;
/// In heights of a wall: where the drift in its lee has its crest and its end, and the same for that before it.
const LEE = vec2f(0.7, 4.2);
const WINDWARD = vec2f(0.25, 1.6);
/// The shares of the crest's height at the foot of the wall, and of the crest before it.
const FOOT_SHARE = 0.7;
const WINDWARD_SHARE = 0.7;
/// The crest stays under this share of the wall's height, and within so many times the snow that lay in the open.
const FULLEST = 0.85;
const DEEPEST = 3.0;
/// A drift holds its crest's depth times so many heights of the wall.
const LENGTH = 2.3;
/// The wind wanders by this slope to either side, which rounds a drift's ends.
const WANDER = 0.2;
/// Beside a corner the wind scours up to so many times as hard again, out to so many metres.
const CORNER_GAIN = 18.0;
const CORNER_REACH = 3.0;
/// Snow blows in for so many times the height of an opening, and lies up to this share as deep as in the open.
const BLOWING_IN = 1.6;
const BLOWN_IN_SHARE = 0.5;
/// A surface is a roof from so many metres up, and ends at a drop of so many. Its lee gains this share at most.
const LOWEST_ROOF = 1.5;
const ROOF_DROP = 1.4;
const ROOF_SHARE = 0.5;
const WIDEST_ROOF = 16.0;
/// The kilograms across each metre that do most of that, under cover and on a roof.
const FILLING_BLOWN = 150.0;

fn obstacleFrom(at: vec2i, metres: vec2f) -> Obstacle {
  return obstacleAt(at + vec2i(round(metres / drifting.cellSize)));
}

/// The millimetres of water on the crest of the drift at a wall of some height.
fn crestBy(height: f32) -> f32 {
  let full = min(max(FULLEST * height / drifting.bulk - drifting.supply, 0.0), DEEPEST * drifting.supply);
  return full * (1.0 - exp(-drifting.blown / (LENGTH * height * full + 1e-6)));
}

/// The deepest drift that the walls along a line give, and how far they shelter from 0 to 1.
fn driftAlong(at: vec2i, ground: f32, way: vec2f, shape: vec2f) -> vec2f {
  var found = vec2f();
  for (var metres = 0.0; metres < shape.y * TALLEST_WALL; metres += drifting.cellSize) {
    let wall = obstacleFrom(at, way * metres);
    let height = min(min(wall.ground - ground, 0.0) + wall.rise, TALLEST_WALL);
    if height > 0.0 {
      let heights = metres / height;
      let shelter = 1.0 - ramp(shape, heights);
      let profile = shelter * mix(FOOT_SHARE, 1.0, ramp(vec2f(0.0, shape.x), heights));
      found = max(found, vec2f(crestBy(height) * profile, shelter));
    }
  }
  return found;
}

/// From 0 to 1: how near the side of a wall is, across the wind.
fn cornerNear(at: vec2i, across: vec2f) -> f32 {
  var nearness = 0.0;
  for (var metres = -CORNER_REACH; metres <= CORNER_REACH; metres += drifting.cellSize) {
    for (var back = 0; back < 4; back++) {
      let offset = across * metres - drifting.downwind * (f32(back) * drifting.cellSize);
      let isWall = obstacleFrom(at, offset).rise > 0.0;
      nearness = max(nearness, f32(isWall) * (1.0 - length(offset) / CORNER_REACH));
    }
  }
  return nearness;
}

/// From 0 to 1, under cover: how freely the wind gets here from open ground.
fn draughtAt(at: vec2i, here: Obstacle) -> f32 {
  let reach = BLOWING_IN * min(here.top - here.ground, TALLEST_WALL);
  for (var metres = 0.0; metres < reach; metres += drifting.cellSize) {
    let upwind = obstacleFrom(at, -drifting.downwind * metres);
    if upwind.rise > 0.0 || upwind.open > 0.5 {
      return f32(upwind.rise == 0.0) * (1.0 - metres / reach);
    }
  }
  return 0.0;
}

/// Metres to where a roof ends.
fn roofAlong(at: vec2i, way: vec2f) -> f32 {
  var last = obstacleAt(at).top;
  var metres = drifting.cellSize;
  for (var step = 0; step < i32(WIDEST_ROOF / drifting.cellSize); step++) {
    let top = obstacleFrom(at, way * metres).top;
    if abs(top - last) > ROOF_DROP {
      break;
    }
    last = top;
    metres += drifting.cellSize;
  }
  return metres;
}

/// From −1 at a roof's windward edge to 1 at its lee one, so that the lee gains what the other side loses.
fn leewardOnRoof(at: vec2i, across: vec2f) -> f32 {
  var sum = 0.0;
  for (var ray = -2; ray <= 2; ray++) {
    let way = normalize(drifting.downwind + across * (WANDER * f32(ray)));
    let upwind = roofAlong(at, -way);
    let downwind = roofAlong(at, way);
    sum += (upwind - downwind) / (upwind + downwind) / 5.0;
  }
  return 2.0 * ramp(vec2f(-0.8, 0.8), sum) - 1.0;
}

/// The room for a drift, and the shelter.
fn bankAt(at: vec2i, ground: f32, across: vec2f) -> vec2f {
  var sum = vec2f();
  for (var ray = -1; ray <= 1; ray++) {
    let downwind = normalize(drifting.downwind + across * (WANDER * f32(ray)));
    let before = driftAlong(at, ground, downwind, WINDWARD) * vec2f(WINDWARD_SHARE, 1.0);
    sum += max(driftAlong(at, ground, -downwind, LEE), before) / 3.0;
  }
  return sum;
}

@compute @workgroup_size(64)
fn shape(@builtin(global_invocation_id) id: vec3u) {
  let at = vec2i(id.xy);
  let here = obstacleAt(at);
  let across = vec2f(-drifting.downwind.y, drifting.downwind.x);
  var cell = driftedCells[driftedIndex(at)];
  cell.room = 0.0;
  cell.scouring = 0.0;
  if here.open > 0.0 {
    let bank = bankAt(at, here.ground, across);
    cell.room = max(bank.x - max(cell.onGround, 0.0), 0.0);
    cell.scouring = square(1.0 - bank.y) * (1.0 + CORNER_GAIN * square(cornerNear(at, across)));
  }
  let moved = drifting.supply * (1.0 - exp(-drifting.blown / FILLING_BLOWN));
  if here.ground != NO_GROUND && here.top - here.ground > LOWEST_ROOF {
    cell.blownIn = max(cell.blownIn, BLOWN_IN_SHARE * moved * draughtAt(at, here));
    let most = ROOF_SHARE * drifting.supply;
    cell.onRoof = clamp(cell.onRoof + ROOF_SHARE * moved * leewardOnRoof(at, across), -most, most);
  }
  driftedCells[driftedIndex(at)] = cell;
}
