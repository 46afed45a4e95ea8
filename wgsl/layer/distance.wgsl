// Turns the values in another engine's depth buffer into metres along the line of sight.
import package::lib::opaque::SKY_DEPTH;

/// A surface `d` metres away has the value `start + scale / d` in perspective, `start + scale · d` without, and
/// `scale · log2((d + shift) / start)` in a logarithmic buffer.
struct HostDepth {
  law: u32,
  start: f32,
  scale: f32,
  shift: f32,
}

var<uniform> hostDepth: HostDepth;

/// Perspective is 0.
const LINEAR = 1u;
const LOGARITHMIC = 2u;

fn metresFromDepth(value: f32) -> f32 {
  if hostDepth.law == LOGARITHMIC {
    return min(hostDepth.start * exp2(value / hostDepth.scale) - hostDepth.shift, SKY_DEPTH);
  }
  let linear = (value - hostDepth.start) / hostDepth.scale;
  return select(1.0 / max(linear, 1.0 / SKY_DEPTH), clamp(linear, 0.0, SKY_DEPTH), hostDepth.law == LINEAR);
}
