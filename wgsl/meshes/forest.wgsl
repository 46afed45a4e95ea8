// The shadows of firs and rocks. Each stands wholly inside one cell of a wrapping grid, so a ray toward the
// sun need only visit the cells that it crosses, and a forest of any size costs the same.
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
/// Cells are 2¹³ place units across.
const PLANT_CELL_BITS = 13u;
const PLANT_CELL = 10.24;
/// Enough for the shadow of the tallest fir under a sun 8° high.
const CELLS_TOWARD_SUN = 11;
/// Tiers of boughs notch a fir's outline this many times.
const TIERS = 11.0;

fn plantIn(cell: vec2i) -> Plant {
  let within = cell & vec2i(PLANT_GRID - 1);
  return plants[within.y * PLANT_GRID + within.x];
}

/// Metres from a place to the plant of a cell.
fn toPlantIn(cell: vec2i, plant: Plant, place: vec2i) -> vec2f {
  return metresOf((cell << vec2u(PLANT_CELL_BITS)) - place) + plant.foot.xz;
}

/// The radius of a plant's outline at a share of its height; negative above it.
fn outlineOf(plant: Plant, share: f32) -> f32 {
  let tier = fract(share * TIERS);
  let fir = (1.0 - share) * (1.0 - 0.5 * tier * tier) * select(0.12, 0.95, share > 0.06);
  let rock = (1.0 - share * abs(share)) * 0.9;
  return plant.radius * mix(rock, fir, plant.conical);
}

/// The share of a ray toward the sun that passes one plant. `point` is from its cell's corner.
fn openPastPlant(plant: Plant, point: vec3f, sunward: vec2f, slope: f32, blur: f32) -> f32 {
  let toPlant = plant.foot.xz - point.xz;
  let along = dot(toPlant, sunward);
  let ahead = max(along, 0.0);
  let share = (point.y + ahead * slope - plant.foot.y) / max(plant.height, 1e-3);
  let penumbra = blur + 0.08 + 0.012 * ahead;
  let outline = outlineOf(plant, max(share, 0.0));
  let beside = distance(toPlant, sunward * ahead);
  // Light finds gaps between the outer boughs.
  let gaps = plant.conical * smoothstep(0.3, 1.0, beside / max(outline, 1e-3)) * (0.5 + arc(share * TIERS * 2.3 + beside * 0.9) / (2.0 * ARC_HEIGHT));
  let covered = (1.0 - smoothstep(-penumbra, penumbra, beside - outline)) * saturate(outline / penumbra) * (1.0 - 0.8 * gaps);
  return select(1.0, 1.0 - 0.96 * covered, plant.height > 0.0);
}

/// The share of the sun that reaches a height over a place. `blur` is the metres over which to soften it.
fn sunPastForest(place: vec2i, height: f32, toSun: vec3f, blur: f32) -> f32 {
  if !HAS_FOREST {
    return 1.0;
  }
  let flatness = max(length(toSun.xz), 1e-3);
  let sunward = toSun.xz / flatness + 1e-6;
  let stride = vec2i(sign(sunward));
  var cell = place >> vec2u(PLANT_CELL_BITS);
  var point = vec2f(place - (cell << vec2u(PLANT_CELL_BITS))) * (PLANT_CELL / f32(1 << PLANT_CELL_BITS));
  var open = 1.0;
  for (var i = 0; i < CELLS_TOWARD_SUN; i++) {
    open *= openPastPlant(plantIn(cell), vec3f(point.x, height, point.y), sunward, toSun.y / flatness, blur);
    let exits = (select(vec2f(), vec2f(PLANT_CELL), sunward > vec2f()) - point) / sunward;
    let next = select(vec2i(0, stride.y), vec2i(stride.x, 0), exits.x < exits.y);
    cell += next;
    point -= vec2f(next) * PLANT_CELL;
  }
  return open;
}
