// Turns the values in another engine's depth buffer into metres along the line of sight.
import package::lib::opaque::SKY_DEPTH;

/// A surface `d` metres away has the value `atInfinity + perInverseMetre / d`, reversed or not.
struct HostDepth {
  atInfinity: f32,
  perInverseMetre: f32,
}

var<uniform> hostDepth: HostDepth;

fn metresFromDepth(value: f32) -> f32 {
  return 1.0 / max((value - hostDepth.atInfinity) / hostDepth.perInverseMetre, 1.0 / SKY_DEPTH);
}
