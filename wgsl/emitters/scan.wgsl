// Turns each bucket's count into the place where it starts. One workgroup does it all.
import package::emitters::buckets::{BATCH, BatchDraw, BUCKETS, buckets};
import package::flakes::bins::INDICES_PER_QUAD;

var<storage, read_write> batchDraw: BatchDraw;

const WORKGROUP_SIZE = 256u;
const RUN = BUCKETS / WORKGROUP_SIZE;

var<workgroup> totals: array<u32, WORKGROUP_SIZE>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn scan(@builtin(local_invocation_index) invocation: u32) {
  var total = 0u;
  for (var i = 0u; i < RUN; i++) {
    total += atomicLoad(&buckets[invocation * RUN + i]);
  }
  totals[invocation] = total;
  workgroupBarrier();

  var start = 0u;
  for (var before = 0u; before < invocation; before++) {
    start += totals[before];
  }
  // No particle asks for its place in an empty run.
  for (var i = 0u; i < RUN && total > 0u; i++) {
    start += atomicExchange(&buckets[invocation * RUN + i], start);
  }
  if invocation == WORKGROUP_SIZE - 1u {
    batchDraw = BatchDraw(INDICES_PER_QUAD * min(start, BATCH), (start + BATCH - 1u) / BATCH, 0u, 0u, 0u, start);
  }
}
