// Bodies too many for a list: cones and domes that stand still, each wholly inside one cell of a wrapping grid.
import package::lib::place::metresOf;

struct StandingBody {
  /// x and z of its base, in metres from its cell's corner.
  foot: vec2f,
  /// 0 for an empty cell.
  height: f32,
  radius: f32,
  /// 1 for a cone, such as a tree; 0 for a dome.
  conical: f32,
}

var<storage> standingBodies: array<StandingBody>;

/// Cells along each side of the grid.
const STANDING_GRID = 128;
/// Cells are 2¹³ place units across, which is 10.24 m.
const STANDING_CELL_BITS = 13u;

/// After the grid comes a short list of bodies that may stand anywhere. Their `foot` is from the world's origin.
const FIRST_UNGRIDDED = STANDING_GRID * STANDING_GRID;

fn standingIndex(cell: vec2i) -> i32 {
  let within = cell & vec2i(STANDING_GRID - 1);
  return within.y * STANDING_GRID + within.x;
}

fn standingIn(cell: vec2i) -> StandingBody {
  return standingBodies[standingIndex(cell)];
}

fn isOccupied(cell: vec2i) -> bool {
  return standingBodies[standingIndex(cell)].height > 0.0;
}

/// Metres from a place to the body of a cell.
fn toStandingIn(cell: vec2i, body: StandingBody, place: vec2i) -> vec2f {
  return metresOf((cell << vec2u(STANDING_CELL_BITS)) - place) + body.foot;
}
