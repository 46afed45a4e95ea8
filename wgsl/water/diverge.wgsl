// Measures how much water each cell is losing, for the pressure to undo.
import package::water::grid::{lowerFacesOpen, STRIDES, upperFacesOpen};
import package::water::pressure::{pressures, PressureCell};

var<storage> stirred: array<vec4f>;

@compute @workgroup_size(64)
fn diverge(@builtin(global_invocation_id) id: vec3u) {
  let index = i32(id.x);
  let upper = vec3f(stirred[index + STRIDES.x].x, stirred[index + STRIDES.y].y, stirred[index + STRIDES.z].z);
  let outflow = upper * upperFacesOpen(index) - stirred[index].xyz * lowerFacesOpen(index);
  pressures[index] = PressureCell(0.0, outflow.x + outflow.y + outflow.z);
}
