// A small map of the snow's height under the flakes. It is apart from the clipmap so that the quality
// of the picture cannot change the simulation.
import package::lib::math::bilinear;

struct FloorWindow {
  /// The place of the first sample.
  corner: vec2i,
  /// The same, in metres from the flake volume's origin.
  cornerFromOrigin: vec2f,
  /// Place units between samples.
  spacing: i32,
  samplesPerMetre: f32,
  originHeight: f32,
}

const FLOOR_SIDE = 128;

var<uniform> floorWindow: FloorWindow;
var<storage> floorHeights: array<f32>;

/// The snow's height at a point, both measured from the flake volume's origin.
fn floorAt(window: FloorWindow, point: vec2f) -> f32 {
  let at = clamp((point - window.cornerFromOrigin) * window.samplesPerMetre, vec2f(), vec2f(f32(FLOOR_SIDE) - 1.001));
  let index = i32(at.y) * FLOOR_SIDE + i32(at.x);
  let corners = vec4f(floorHeights[index], floorHeights[index + 1], floorHeights[index + FLOOR_SIDE], floorHeights[index + FLOOR_SIDE + 1]);
  return bilinear(corners - window.originHeight, fract(at));
}
