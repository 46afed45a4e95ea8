// The figures in the globe as a height map, in the globe's own axes. Flakes land on it, and it casts the shadows.
import package::lib::math::{bilinear, LAST_CELL};

/// Samples along a side, from -1 m to 1 m.
const FIGURES_SIDE = 128;
/// Neighbouring samples that differ by more metres than this have a wall between them, not a slope.
const WALL = 0.05;

var<storage> figureHeights: array<f32>;

fn figureHeightAt(point: vec2f) -> f32 {
  let at = clamp((0.5 * point + 0.5) * f32(FIGURES_SIDE - 1), vec2f(), vec2f(f32(FIGURES_SIDE) - LAST_CELL));
  let index = i32(at.y) * FIGURES_SIDE + i32(at.x) + vec4i(0, 1, FIGURES_SIDE, FIGURES_SIDE + 1);
  let corners = vec4f(figureHeights[index.x], figureHeights[index.y], figureHeights[index.z], figureHeights[index.w]);
  let lowest = min(min(corners.x, corners.y), min(corners.z, corners.w));
  // At a wall the high samples are dropped, so that interpolation makes no ramp up it.
  return bilinear(select(corners, vec4f(lowest), corners > vec4f(lowest + WALL)), fract(at));
}
