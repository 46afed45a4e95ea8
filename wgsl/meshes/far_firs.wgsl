// Draws the firs beyond the meshes, a triangle each, where src/systems/meshes/woods.ts would plant them.
import package::ground::clipmap::{clipmap, detailRange, levelAt};
import package::ground::heights::heightInLevel;
import package::ground::shadow::sunPastTerrain;
import package::ground::wooded::crownColor;
import package::lib::hash::{hash, hashCell};
import package::lib::opaque::{Opaque, opaque};
import package::lib::place::{metresOf, UNITS_PER_METRE};
import package::lib::view::{depthOf, view};
import package::world::daylight::hazed;
import package::world::standing::STANDING_CELL_BITS;
import package::world::woods::{groveAt, mergedAt, STEEPEST_WOODED, STOCKING, stockingOf, woods};

struct FarFir {
  /// From the eye.
  foot: vec3f,
  /// 0 where there is none.
  height: f32,
}

struct FarPoint {
  @builtin(position) pixel: vec4f,
  @location(0) colorAndDepth: vec4f,
}

/// The first cell of each block in view.
var<storage> firstCells: array<vec2i>;

/// Cells along a block.
const BLOCK_CELLS = 16u;
/// The side of a cell.
const CELL_METRES = 10.24;
/// Heights of the shortest fir and of the tallest in the open, in metres.
const SHORTEST_FIR = 3.5;
const TALLEST_LONE_FIR = 11.0;
/// Metres that a grove adds to the tallest.
const GROVE_GROWTH = 5.0;
/// Radius of a crown, as a share of the fir's height.
const CROWN_RADIUS = 0.23;
/// Half the width of a triangle that covers as much as a crown, as a share of the height.
const SKIRT_HALF_WIDTH = 0.19;
/// Height of that triangle's base above the ground, as a share of the height.
const SKIRT_HEIGHT = 0.04;
/// The triangle leans back, so that from straight above it still shows this share of its height.
const LEAST_RISE = 0.5;
/// Metres over which the ground's slope is measured.
const SLOPE_RUN = 8.0;
/// Metres by which the triangles' range overlaps the meshes'.
const OVERLAP = 3.0;

/// The twin of `randomStream` in src/core/math.ts: its first four numbers.
fn diceOf(cell: vec2i) -> vec4f {
  let key = hash(hashCell(bitcast<vec2u>(cell), woods.salt) + 1u);
  let hashes = vec4u(hash(key), hash(key + 1u), hash(key + 2u), hash(key + 3u));
  // The top 24 bits, over 2²⁴.
  return vec4f(vec4i(hashes >> vec4u(8u))) / 16777216.0;
}

fn firIn(cell: vec2i) -> FarFir {
  let dice = diceOf(cell);
  let corner = cell << vec2u(STANDING_CELL_BITS);
  let grove = groveAt(corner, 1.0);
  if dice.x >= mix(STOCKING.x, STOCKING.y, grove) {
    return FarFir();
  }
  let height = mix(SHORTEST_FIR, TALLEST_LONE_FIR + GROVE_GROWTH * grove, dice.y);
  let radius = vec2f(CROWN_RADIUS * height);
  let place = corner + vec2i(mix(radius, CELL_METRES - radius, dice.zw) * UNITS_PER_METRE);
  let offset = metresOf(place - clipmap.eye);
  let level = i32(ceil(levelAt(detailRange(offset), clipmap.reach)));
  let ground = heightInLevel(place, level);
  let run = vec2i(i32(SLOPE_RUN * UNITS_PER_METRE), 0);
  let rise = vec2f(heightInLevel(place + run, level), heightInLevel(place + run.yx, level)) - ground;
  let foot = vec3f(offset, ground + clipmap.lift - view.eyeHeight).xzy;
  let stands = dice.x < stockingOf(grove, foot.y) && normalize(vec3f(rise, SLOPE_RUN)).z > STEEPEST_WOODED;
  let beyondMeshes = length(foot) > woods.ranges.x - OVERLAP;
  // Its area shrinks as the terrain's mean colour of woods takes over.
  let shrinking = sqrt(1.0 - mergedAt(length(foot)));
  return FarFir(foot, select(0.0, height, stands && beyondMeshes) * shrinking);
}

@vertex
fn vertex(@builtin(instance_index) block: u32, @builtin(vertex_index) index: u32) -> FarPoint {
  let cell = u32(i32(index) / 3);
  let fir = firIn(firstCells[block] + vec2i(vec2u(cell % BLOCK_CELLS, cell / BLOCK_CELLS)));
  if fir.height <= 0.0 {
    return FarPoint();
  }
  let ray = normalize(fir.foot);
  let across = normalize(vec3f(-ray.z, 0.0, ray.x + 1e-6));
  // -1 and 1 at the base's corners, and 0 at the tip.
  let sideways = f32(i32(index) % 3) - 1.0;
  let up = vec3f(0.0, 1.0, 0.0) + cross(across, ray) * (LEAST_RISE * ray.y * ray.y);
  let corner = across * (sideways * SKIRT_HALF_WIDTH) + up * mix(1.0, SKIRT_HEIGHT, abs(sideways));
  let position = fir.foot + fir.height * corner;
  let color = crownColor(normalize(across * sideways - 0.6 * ray), -ray, sunPastTerrain(position));
  return FarPoint(
    view.clipFromWorld * vec4f(position, 1.0),
    vec4f(hazed(color, ray, length(position)), depthOf(view, position)),
  );
}

@fragment
fn fragment(point: FarPoint) -> Opaque {
  // Multisampling shades at pixel centres, which may lie outside a thin triangle and overshoot its values.
  return opaque(max(point.colorAndDepth.rgb, vec3f()), point.colorAndDepth.w);
}
