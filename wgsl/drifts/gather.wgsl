// Moves the snow that loosen.wgsl set free. What blows out of the window blows in at its other side, as snow
// from beyond it would, so the total never changes.
import package::drifts::cells::{drifted, NEIGHBOURS, outflows};
import package::ground::window::{cellOfInvocation, driftIndex};

@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3u) {
  let cell = cellOfInvocation(id);
  var inflow: vec4f;
  for (var side = 0; side < 4; side++) {
    inflow[side] = outflows[driftIndex(cell - NEIGHBOURS[side])][side];
  }
  let index = driftIndex(cell);
  drifted[index] += dot(inflow - outflows[index], vec4f(1.0));
}
