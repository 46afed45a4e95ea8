// Reads what the wind has added to the snow around a host's meshes, or taken from it.
import package::lib::math::ramp;

struct DriftWindow {
  /// The map's first corner, in metres from the focus.
  corner: vec2f,
  /// One over the map's width in metres.
  scale: f32,
  /// The world height that the map's heights are measured from.
  base: f32,
  /// The metres from the focus at which drifts have faded away; 0 if there are none.
  reach: f32,
}

var<uniform> driftWindow: DriftWindow;
/// xyz: metres of snow added on open ground, under cover and on a roof. w: the ground's height above `base`.
var driftMap: texture_2d<f32>;
var driftSampler: sampler;

/// Drifts fade out over this range of shares of their reach. Like each range here, it is (none, all) for `ramp`.
const DRIFT_FADING = vec2f(1.0, 0.75);
/// The range of metres above the ground over which a surface comes to count as a roof.
const ON_ROOF = vec2f(1.0, 1.5);
/// The same for counting as the ground itself.
const ON_GROUND = vec2f(0.6, 0.25);

/// Metres of snow on a surface, drifts included. `depth` is that in the open, and `offset` is xz from the focus.
fn driftedLoad(depth: f32, exposure: f32, offset: vec2f, height: f32) -> f32 {
  let drift = textureSampleLevel(driftMap, driftSampler, (offset - driftWindow.corner) * driftWindow.scale, 0.0);
  let range = max(abs(offset.x), abs(offset.y));
  let shown = ramp(DRIFT_FADING, (range + 1e-6) / max(driftWindow.reach, 1e-9));
  let above = height - driftWindow.base - drift.w;
  let onGround = ramp(ON_GROUND, above);
  // A drift's top is level, so a surface above the ground gets only the part that rises over it.
  let banked = mix(max(drift.x - above, 0.0), drift.x, onGround);
  let onRoof = drift.z * ramp(ON_ROOF, above);
  let blownIn = (1.0 - exposure) * drift.y * onGround;
  let added = exposure * (banked + onRoof) + blownIn;
  return max(depth * exposure + added * shown, 0.0);
}
