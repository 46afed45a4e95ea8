// Measures the divergence of each cell, which is its net outflow, and clears its pressure for the solver.
import package::water::grid::{STRIDES, wetCellAt};
import package::water::pressure::{PressureCell, pressures};

var<storage> stirred: array<vec4f>;

@compute @workgroup_size(64)
fn diverge(@builtin(global_invocation_id) id: vec3u) {
  let wet = wetCellAt(id.x);
  let index = wet.index;
  let upper = vec3f(stirred[index + STRIDES.x].x, stirred[index + STRIDES.y].y, stirred[index + STRIDES.z].z);
  let outflow = upper * wet.upperFaces - stirred[index].xyz * wet.lowerFaces;
  pressures[index] = PressureCell(0.0, outflow.x + outflow.y + outflow.z);
}
