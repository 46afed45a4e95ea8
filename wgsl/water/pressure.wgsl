// The pressure that keeps the water incompressible. Both values are in m/s.
import package::water::grid::STRIDES;

struct PressureCell {
  pressure: f32,
  outflow: f32,
}

var<storage, read_write> pressures: array<PressureCell>;

/// The pressures of the three neighbours on one side, -1 or 1. Callers mask out those beyond a closed face.
fn pressuresBeside(index: i32, side: i32) -> vec3f {
  let at = index + side * STRIDES;
  return vec3f(pressures[at.x].pressure, pressures[at.y].pressure, pressures[at.z].pressure);
}
