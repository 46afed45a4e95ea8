// The shadows of firs and rocks. Each stands wholly inside one cell of a wrapping grid, so a ray toward the
// sun need only visit the cells that it crosses, and a forest of any size costs the same.
import package::fire::fire::HAS_FIRE;
import package::ground::place::metresOf;
import package::lib::math::{arc, ARC_HEIGHT};

/// False where nothing grows.
override HAS_FOREST: bool = false;

struct Plant {
  /// Its foot: x and z from its cell's corner, and its height in the world.
  foot: vec3f,
  /// 0 for an empty cell.
  height: f32,
  radius: f32,
  /// 1 for a fir, 0 for a rock.
  conical: f32,
}

var<storage> plants: array<Plant>;

const PLANT_GRID = 128;
/// After the grid come the firs around a campfire, whose feet are from the origin.
const CAMP_FIRS = 12;
/// Cells are 2¹³ place units across.
const PLANT_CELL_BITS = 13u;
const PLANT_CELL = 10.24;
/// Enough for the shadow of the tallest fir under a sun 8° high.
const CELLS_TOWARD_SUN = 11;
/// Tiers of boughs notch a fir's outline this many times.
const TIERS = 11.0;
/// Shares of a plant's radius: of a trunk, of a crown and of a rock. The crown starts at a share of the height.
const OUTLINES = vec3f(0.12, 0.95, 0.9);
const CROWN_BASE = 0.06;
/// The penumbra in metres, and its growth for each metre from the plant.
const SOFTNESS = vec2f(0.08, 0.012);
/// Light finds gaps between boughs outside this share of the outline. They repeat so often a tier and a metre.
const SOLID_CORE = 0.3;
const GAP_RATES = vec2f(2.3, 0.9);
/// The shares of the sun that get through a gap, and through the rest.
const LEAKS = vec2f(0.8, 0.04);

fn plantIndex(cell: vec2i) -> i32 {
  let within = cell & vec2i(PLANT_GRID - 1);
  return within.y * PLANT_GRID + within.x;
}

fn plantIn(cell: vec2i) -> Plant {
  return plants[plantIndex(cell)];
}

fn hasPlant(cell: vec2i) -> bool {
  return plants[plantIndex(cell)].height > 0.0;
}

/// Metres from a place to the plant of a cell.
fn toPlantIn(cell: vec2i, plant: Plant, place: vec2i) -> vec2f {
  return metresOf((cell << vec2u(PLANT_CELL_BITS)) - place) + plant.foot.xz;
}

/// The radius of a plant's outline at a share of its height; negative above it.
fn outlineOf(plant: Plant, share: f32) -> f32 {
  let tier = fract(share * TIERS);
  let fir = (1.0 - share) * (1.0 - 0.5 * tier * tier) * select(OUTLINES.x, OUTLINES.y, share > CROWN_BASE);
  let rock = (1.0 - share * abs(share)) * OUTLINES.z;
  return plant.radius * mix(rock, fir, plant.conical);
}

/// The share of a ray toward the sun that passes one plant. `point` is from its cell's corner.
fn openPastPlant(plant: Plant, point: vec3f, sunward: vec2f, slope: f32, blur: f32) -> f32 {
  let toPlant = plant.foot.xz - point.xz;
  let along = dot(toPlant, sunward);
  let ahead = max(along, 0.0);
  let share = (point.y + ahead * slope - plant.foot.y) / max(plant.height, 1e-3);
  let penumbra = blur + SOFTNESS.x + SOFTNESS.y * ahead;
  let outline = outlineOf(plant, max(share, 0.0));
  let beside = distance(toPlant, sunward * ahead);
  let dapple = 0.5 + arc(dot(vec2f(share * TIERS, beside), GAP_RATES)) / (2.0 * ARC_HEIGHT);
  let gaps = plant.conical * smoothstep(SOLID_CORE, 1.0, beside / max(outline, 1e-3)) * dapple;
  let covered = (1.0 - smoothstep(-penumbra, penumbra, beside - outline)) * saturate(outline / penumbra);
  return select(1.0, 1.0 - covered * (1.0 - LEAKS.x * gaps) * (1.0 - LEAKS.y), plant.height > 0.0);
}

fn openPastCamp(place: vec2i, height: f32, sunward: vec2f, slope: f32, blur: f32) -> f32 {
  var open = 1.0;
  if HAS_FIRE {
    let point = vec3f(metresOf(place), height).xzy;
    for (var fir = 0; fir < CAMP_FIRS; fir++) {
      open *= openPastPlant(plants[PLANT_GRID * PLANT_GRID + fir], point, sunward, slope, blur);
    }
  }
  return open;
}

/// A ray's way through the grid (Amanatides & Woo 1987).
struct Walk {
  cell: vec2i,
  /// The ray's start, in metres from that cell's corner.
  start: vec2f,
  cellsLeft: i32,
}

fn steppedOn(walk: Walk, sunward: vec2f) -> Walk {
  let exits = (select(vec2f(), vec2f(PLANT_CELL), sunward > vec2f()) - walk.start) / sunward;
  let stride = select(vec2f(0.0, sign(sunward.y)), vec2f(sign(sunward.x), 0.0), exits.x < exits.y);
  return Walk(walk.cell + vec2i(stride), walk.start - stride * PLANT_CELL, walk.cellsLeft - 1);
}

/// Most cells are empty, and passing them over is cheap.
fn toNextPlant(first: Walk, sunward: vec2f) -> Walk {
  var walk = first;
  while (walk.cellsLeft > 0) & !hasPlant(walk.cell) {
    walk = steppedOn(walk, sunward);
  }
  return walk;
}

/// The share of the sun that reaches a height over a place. `blur` is the metres over which to soften it.
fn sunPastForest(place: vec2i, height: f32, toSun: vec3f, blur: f32) -> f32 {
  if !HAS_FOREST {
    return 1.0;
  }
  let flatness = max(length(toSun.xz), 1e-3);
  let sunward = toSun.xz / flatness + 1e-6;
  let cell = place >> vec2u(PLANT_CELL_BITS);
  var walk = Walk(cell, metresOf(place - (cell << vec2u(PLANT_CELL_BITS))), CELLS_TOWARD_SUN - 1);
  var open = openPastCamp(place, height, sunward, toSun.y / flatness, blur);
  loop {
    walk = toNextPlant(walk, sunward);
    let start = vec3f(walk.start.x, height, walk.start.y);
    open *= openPastPlant(plantIn(walk.cell), start, sunward, toSun.y / flatness, blur);
    continuing {
      walk = steppedOn(walk, sunward);
      break if walk.cellsLeft < 0;
    }
  }
  return open;
}
