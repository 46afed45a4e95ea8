// Half a sweep of red-black successive over-relaxation for the pressure: each invocation does one cell of one colour.
import package::water::grid::{cellAtIndex, lowerFacesOpen, upperFacesOpen};
import package::water::pressure::{pressures, pressuresBeside};

override RED: bool = false;
/// Over-relaxing is quick over long distances, but leaves a chequered error, which a last plain sweep removes.
override LAST: bool = false;

const OVER_RELAXATION = 1.78;

@compute @workgroup_size(64)
fn relax(@builtin(global_invocation_id) id: vec3u) {
  let pair = cellAtIndex(2 * i32(id.x));
  let index = 2 * i32(id.x) + ((pair.y + pair.z + i32(RED)) & 1);
  let lower = lowerFacesOpen(index);
  let upper = upperFacesOpen(index);
  let around = dot(pressuresBeside(index, -1), lower) + dot(pressuresBeside(index, 1), upper);
  let cell = pressures[index];
  let balanced = (around - cell.outflow) / max(dot(lower + upper, vec3f(1.0)), 1.0);
  pressures[index].pressure = mix(cell.pressure, balanced, select(OVER_RELAXATION, 1.0, LAST));
}
