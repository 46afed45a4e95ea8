// Finds where one gale would bank snow and where it scours, by looking along the wind from each cell.
// The shapes are made to look right: no source gives them for a solid wall.
import package::lib::math::{ramp, square};
import package::lying::drift_cells::{driftedCells, driftedIndex, drifting, obstacleAt};
import package::lying::obstacles::{LOWEST_ROOF, NO_GROUND, Obstacle};

/// A drift's cross-section. Both are distances from the wall, in heights of the wall.
struct Profile {
  crest: f32,
  end: f32,
}

/// What walls do to a cell.
struct Bank {
  /// The depth of the drift that they would make, in millimetres of water.
  water: f32,
  /// From 0 to 1: how much of the wind they keep off.
  lee: f32,
}

const LEE_PROFILE = Profile(0.7, 4.2);
const WINDWARD_PROFILE = Profile(0.25, 1.6);
/// In metres: a taller wall makes the same drift as one of this height.
const TALLEST_WALL = 2.8;
/// A drift's depth at the foot of its wall, over that at its crest.
const FOOT_SHARE = 0.7;
/// The depth of the windward drift, over that of the one in the lee.
const WINDWARD_SHARE = 0.7;
/// The crest stays under this share of the wall's height.
const FULLEST = 0.85;
/// It also adds at most this many times the snow that lay in the open.
const DEEPEST = 3.0;
/// A drift's cross-section has the area of a rectangle that is as deep as its crest and this many wall heights long.
const LENGTH = 2.3;
/// The tangent of the angle by which the wind wanders to either side, which rounds a drift's ends.
const WANDER = 0.2;
/// Right beside a corner, scouring is multiplied by 1 plus this.
const CORNER_GAIN = 18.0;
/// In metres: how far from a corner it is raised at all.
const CORNER_REACH = 3.0;
/// The cells upwind in which a corner is looked for.
const CORNER_CELLS_UPWIND = 4;
/// How far snow blows in under cover, in heights of the opening.
const BLOWING_IN = 1.6;
/// The greatest depth of that snow, as a share of the depth in the open.
const BLOWN_IN_SHARE = 0.5;
/// In metres: a roof ends where its height changes by more than this from one cell to the next.
const ROOF_DROP = 1.4;
/// The greatest share of its snow that a roof's lee side gains, and that its windward side loses.
const ROOF_SHARE = 0.5;
/// In metres: the farthest to look for the end of a roof.
const WIDEST_ROOF = 16.0;
/// In kg/m: once this much has blown, the snow under cover and on roofs is within 1/e of its final depth.
const FILLING_BLOWN = 150.0;

fn obstacleFrom(at: vec2i, metres: vec2f) -> Obstacle {
  return obstacleAt(at + vec2i(round(metres / drifting.cellSize)));
}

/// The millimetres of water on the crest of the drift at a wall of some height.
fn crestBy(height: f32) -> f32 {
  let full = min(max(FULLEST * height / drifting.bulk - drifting.supply, 0.0), DEEPEST * drifting.supply);
  return full * (1.0 - exp(-drifting.blown / (LENGTH * height * full + 1e-6)));
}

/// The greatest effects of the walls that lie in one direction from a cell.
fn bankAlong(at: vec2i, ground: f32, direction: vec2f, profile: Profile) -> Bank {
  var bank = Bank();
  for (var metres = 0.0; metres < profile.end * TALLEST_WALL; metres += drifting.cellSize) {
    let wall = obstacleFrom(at, direction * metres);
    let height = min(min(wall.ground - ground, 0.0) + wall.rise, TALLEST_WALL);
    if height > 0.0 {
      let heightsAway = metres / height;
      let lee = 1.0 - ramp(vec2f(profile.crest, profile.end), heightsAway);
      let shareOfCrest = lee * mix(FOOT_SHARE, 1.0, ramp(vec2f(0.0, profile.crest), heightsAway));
      bank.water = max(bank.water, crestBy(height) * shareOfCrest);
      bank.lee = max(bank.lee, lee);
    }
  }
  return bank;
}

/// From 0 to 1: how near the side of a wall is, across the wind.
fn cornerNear(at: vec2i, across: vec2f) -> f32 {
  var nearness = 0.0;
  for (var metres = -CORNER_REACH; metres <= CORNER_REACH; metres += drifting.cellSize) {
    for (var back = 0; back < CORNER_CELLS_UPWIND; back++) {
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

/// Metres from a cell to the end of its roof, in a direction.
fn roofAlong(at: vec2i, direction: vec2f) -> f32 {
  var last = obstacleAt(at).top;
  var metres = drifting.cellSize;
  for (var step = 0; step < i32(WIDEST_ROOF / drifting.cellSize); step++) {
    let top = obstacleFrom(at, direction * metres).top;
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
    let direction = normalize(drifting.downwind + across * (WANDER * f32(ray)));
    let upwind = roofAlong(at, -direction);
    let downwind = roofAlong(at, direction);
    sum += (upwind - downwind) / (upwind + downwind) / 5.0;
  }
  return 2.0 * ramp(vec2f(-0.8, 0.8), sum) - 1.0;
}

/// The mean over three directions of the wind, each with the walls upwind and downwind of the cell.
fn bankAt(at: vec2i, ground: f32, across: vec2f) -> Bank {
  var mean = Bank();
  for (var ray = -1; ray <= 1; ray++) {
    let downwind = normalize(drifting.downwind + across * (WANDER * f32(ray)));
    let windward = bankAlong(at, ground, downwind, WINDWARD_PROFILE);
    let leeward = bankAlong(at, ground, -downwind, LEE_PROFILE);
    mean.water += max(leeward.water, windward.water * WINDWARD_SHARE) / 3.0;
    mean.lee += max(leeward.lee, windward.lee) / 3.0;
  }
  return mean;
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
    cell.room = max(bank.water - max(cell.onGround, 0.0), 0.0);
    cell.scouring = square(1.0 - bank.lee) * (1.0 + CORNER_GAIN * square(cornerNear(at, across)));
  }
  let moved = drifting.supply * (1.0 - exp(-drifting.blown / FILLING_BLOWN));
  if here.ground != NO_GROUND && here.top - here.ground > LOWEST_ROOF {
    cell.blownIn = max(cell.blownIn, BLOWN_IN_SHARE * moved * draughtAt(at, here));
    let most = ROOF_SHARE * drifting.supply;
    cell.onRoof = clamp(cell.onRoof + ROOF_SHARE * moved * leewardOnRoof(at, across), -most, most);
  }
  driftedCells[driftedIndex(at)] = cell;
}
