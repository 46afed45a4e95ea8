// The floor, which flakes land on: a small map of the snow's height under them. It is separate from the clipmap so that
// the quality of the picture cannot change the simulation.
import package::lib::math::{bilinear, LAST_CELL};
import package::world::world::HAS_TERRAIN;

struct FloorWindow {
  /// The place (see lib/place.wgsl) of the first sample.
  corner: vec2i,
  /// The same, in metres from the flake volume's origin.
  cornerFromOrigin: vec2f,
  /// Place units between samples.
  spacing: i32,
  samplesPerMetre: f32,
  /// The y of the flake volume's origin, which is subtracted from the stored heights.
  originHeight: f32,
}

/// Samples along each side of the map.
const FLOOR_SIDE = 128;

var<uniform> floorWindow: FloorWindow;
var<storage> floorHeights: array<f32>;

/// The four samples around a point, in the order that `bilinear` takes, and where it lies between them.
struct FloorCell {
  indices: vec4i,
  within: vec2f,
}

fn worldFloor() -> FloorWindow {
  if !HAS_TERRAIN {
    return FloorWindow();
  }
  return floorWindow;
}

/// `point` is from the flake volume's origin.
fn floorCellAt(window: FloorWindow, point: vec2f) -> FloorCell {
  let samples = (point - window.cornerFromOrigin) * window.samplesPerMetre;
  let at = clamp(samples, vec2f(), vec2f(f32(FLOOR_SIDE) - LAST_CELL));
  return FloorCell(i32(at.y) * FLOOR_SIDE + i32(at.x) + vec4i(0, 1, FLOOR_SIDE, FLOOR_SIDE + 1), fract(at));
}

/// The snow's heights at a cell's corners, from the flake volume's origin.
fn floorCorners(window: FloorWindow, cell: FloorCell) -> vec4f {
  let at = cell.indices;
  return vec4f(floorHeights[at.x], floorHeights[at.y], floorHeights[at.z], floorHeights[at.w]) - window.originHeight;
}

fn floorAt(window: FloorWindow, point: vec2f) -> f32 {
  let cell = floorCellAt(window, point);
  return bilinear(floorCorners(window, cell), cell.within);
}
