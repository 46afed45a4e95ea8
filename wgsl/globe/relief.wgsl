// The figures in the globe as a map of heights, in the globe's own axes. Flakes land on it, and it casts the shadows.
import package::lib::math::bilinear;

/// Samples along a side, from -1 m to 1 m.
const FIGURES_SIDE = 128;
/// Neighbouring samples that differ by more metres than this have a wall between them, not a slope.
const WALL = 0.05;

var<storage> figureHeights: array<f32>;

fn figureHeightAt(point: vec2f) -> f32 {
  let at = clamp((0.5 * point + 0.5) * f32(FIGURES_SIDE - 1), vec2f(), vec2f(f32(FIGURES_SIDE) - 1.001));
  let index = i32(at.y) * FIGURES_SIDE + i32(at.x);
  let corners = vec4f(figureHeights[index], figureHeights[index + 1], figureHeights[index + FIGURES_SIDE], figureHeights[index + FIGURES_SIDE + 1]);
  let lowest = min(min(corners.x, corners.y), min(corners.z, corners.w));
  return bilinear(select(corners, vec4f(lowest), corners > vec4f(lowest + WALL)), fract(at));
}
