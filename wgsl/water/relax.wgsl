// Half a sweep of red-black successive over-relaxation for the pressure: each invocation does one cell of one colour.
import package::water::grid::wetCellAt;
import package::water::pressure::{pressures, pressuresBeside};

/// Over-relaxing converges fast over long distances, but leaves a chequered error. So the last sweep is Gauss–Seidel.
override LAST: bool = false;

const OVER_RELAXATION = 1.78;

@compute @workgroup_size(64)
fn relax(@builtin(global_invocation_id) id: vec3u) {
  let wet = wetCellAt(id.x);
  let around = dot(pressuresBeside(wet.index, -1), wet.lowerFaces) + dot(pressuresBeside(wet.index, 1), wet.upperFaces);
  let cell = pressures[wet.index];
  let balanced = (around - cell.outflow) / max(dot(wet.lowerFaces + wet.upperFaces, vec3f(1.0)), 1.0);
  pressures[wet.index].pressure = mix(cell.pressure, balanced, select(OVER_RELAXATION, 1.0, LAST));
}
