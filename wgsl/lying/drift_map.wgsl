// Reads what the wind has added to the snow around a host's meshes, or taken from it.
import package::lib::math::ramp;

struct DriftWindow {
  /// The map's first corner in metres from the focus, and one over its width.
  corner: vec2f,
  scale: f32,
  /// The height that is 0 in it.
  base: f32,
  /// The metres from the focus at which drifts have faded away; 0 if there are none.
  reach: f32,
}

var<uniform> driftWindow: DriftWindow;
/// Metres of snow on open ground, under cover and on a roof; and the height of the ground.
var driftMap: texture_2d<f32>;
var driftSampler: sampler;

/// The shares of their reach at which drifts are gone, and start to fade.
const DRIFT_FADING = vec2f(1.0, 0.75);
/// In metres above the ground: where a surface starts to count as a roof, and wholly does; and the same for the ground.
const ON_ROOF = vec2f(1.0, 1.5);
const ON_GROUND = vec2f(0.6, 0.25);

/// The metres of snow on a surface. `depth` is that in the open, and `offset` is from the focus, in x and z.
fn driftedLoad(depth: f32, exposure: f32, offset: vec2f, height: f32) -> f32 {
  let drift = textureSampleLevel(driftMap, driftSampler, (offset - driftWindow.corner) * driftWindow.scale, 0.0);
  let range = max(abs(offset.x), abs(offset.y));
  let shown = ramp(DRIFT_FADING, (range + 1e-6) / max(driftWindow.reach, 1e-9));
  let above = height - driftWindow.base - drift.w;
  let onGround = ramp(ON_GROUND, above);
  // A drift has one level, whatever it buries.
  let banked = mix(max(drift.x - above, 0.0), drift.x, onGround);
  let added = exposure * (banked + drift.z * ramp(ON_ROOF, above)) + (1.0 - exposure) * drift.y * onGround;
  return max(depth * exposure + added * shown, 0.0);
}
