// How count.wgsl and write.wgsl divide the marks among their invocations, and sum the counts.
import package::lib::lists::list::MOST_SHARES;

struct Marks {
  /// How many are set in each workgroup's share.
  totals: array<u32, MOST_SHARES>,
  /// The words of marks.wgsl, four at a time.
  rows: array<vec4u>,
}

var<storage, read_write> marks: Marks;

const WORKGROUP_SIZE = 64u;

var<workgroup> sums: array<vec2u, WORKGROUP_SIZE>;

/// An invocation's range of rows: from x up to, but not including, y.
fn rowsOf(invocation: u32, workgroups: u32) -> vec2u {
  let rows = arrayLength(&marks.rows);
  let rowsPerInvocation = (rows - 1u) / (workgroups * WORKGROUP_SIZE) + 1u;
  return min(vec2u(invocation, invocation + 1u) * rowsPerInvocation, vec2u(rows));
}

fn markedIn(rows: vec2u) -> u32 {
  var marked = vec4u();
  for (var row = rows.x; row < rows.y; row++) {
    marked += countOneBits(marks.rows[row]);
  }
  return dot(marked, vec4u(1u));
}

/// Leaves in `sums` the inclusive prefix sum of the workgroup's values (Hillis & Steele 1986).
fn prefixSum(local: u32, value: vec2u) {
  var sum = value;
  for (var reach = 1u; reach < WORKGROUP_SIZE; reach *= 2u) {
    sums[local] = sum;
    workgroupBarrier();
    sum += select(vec2u(), sums[(local - reach) % WORKGROUP_SIZE], local >= reach);
    workgroupBarrier();
  }
  sums[local] = sum;
  workgroupBarrier();
}
