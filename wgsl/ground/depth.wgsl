// The depth of the snow, traces aside: the snowpack, and what flakes, wind and slumping have added or taken.
import package::ground::snowpack::{snowpackAt, cover};
import package::ground::canopy::opennessAt;
import package::ground::window::{DRIFT_BITS, DRIFT_SIDE, driftIndex};

/// For each cell of the window, millimetres of water more than the snowpack holds.
var<storage> drifted: array<f32>;

/// Cells over which drifts fade out toward the window's edge.
const DRIFT_RIM = 14.0;

/// Millimetres of drifted water. A quadratic B-spline keeps the cells' total, and has no creases for a low sun to show.
fn driftedAt(place: vec2i) -> f32 {
  let cell = place >> vec2u(DRIFT_BITS);
  let within = vec2f(place - (cell << vec2u(DRIFT_BITS))) / f32(1 << DRIFT_BITS);
  let before = 0.5 * (1.0 - within) * (1.0 - within);
  let after = 0.5 * within * within;
  let weights = transpose(mat3x2f(before, 1.0 - before - after, after));
  let rows = mat3x3f(driftedRow(cell - vec2i(0, 1)), driftedRow(cell), driftedRow(cell + vec2i(0, 1)));
  let fromCorner = vec2f(cell - cover.firstCell) + within;
  let inset = min(fromCorner, f32(DRIFT_SIDE) - fromCorner);
  return dot(rows * weights[1], weights[0]) * smoothstep(1.0, DRIFT_RIM, min(inset.x, inset.y));
}

fn driftedRow(middle: vec2i) -> vec3f {
  let east = vec2i(1, 0);
  return vec3f(drifted[driftIndex(middle - east)], drifted[driftIndex(middle)], drifted[driftIndex(middle + east)]);
}

fn snowDepthAt(place: vec2i) -> f32 {
  let pack = snowpackAt(place, opennessAt(place));
  return max(pack.depth + driftedAt(place) * pack.bulk, 0.0);
}
