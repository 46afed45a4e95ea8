// The square of ground around the eye in which snow is moved about. It wraps as it slides.
import package::ground::snowpack::cover;

/// Cells are 2⁸ place units across, and their values hold at their centres.
const DRIFT_BITS = 8u;
/// The same, in metres.
const DRIFT_CELL = 0.32;
/// Cells along the window.
const DRIFT_SIDE = 256;

fn driftIndex(cell: vec2i) -> i32 {
  let within = cell & vec2i(DRIFT_SIDE - 1);
  return within.y * DRIFT_SIDE + within.x;
}

fn inDriftWindow(cell: vec2i) -> bool {
  // As unsigned numbers, negative offsets are too large as well.
  return all(bitcast<vec2u>(cell - cover.firstCell) < vec2u(DRIFT_SIDE));
}

/// The cell of an invocation, where a row of workgroups does one row of the window.
fn cellOfInvocation(id: vec3u) -> vec2i {
  return cover.firstCell + vec2i(id.xy);
}

fn placeOfCell(cell: vec2i) -> vec2i {
  return (cell << vec2u(DRIFT_BITS)) + (1 << (DRIFT_BITS - 1u));
}
