// Counts the marks in each workgroup's share.
import package::lib::lists::shares::{markedIn, marks, prefixSum, rowsOf, sums, WORKGROUP_SIZE};

@compute @workgroup_size(WORKGROUP_SIZE)
fn count(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let local = id.x % WORKGROUP_SIZE;
  prefixSum(local, vec2u(markedIn(rowsOf(id.x, workgroups.x)), 0u));
  if local == WORKGROUP_SIZE - 1u {
    marks.totals[id.x / WORKGROUP_SIZE] = sums[local].x;
  }
}
