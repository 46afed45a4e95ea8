// How the kernels that list marks share them out, and add up what their invocations find.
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

/// An invocation's first row, and the row to stop before.
fn rowsOf(invocation: u32, workgroups: u32) -> vec2u {
  let rows = arrayLength(&marks.rows);
  let run = (rows - 1u) / (workgroups * WORKGROUP_SIZE) + 1u;
  return min(vec2u(invocation, invocation + 1u) * run, vec2u(rows));
}

fn markedIn(rows: vec2u) -> u32 {
  var marked = vec4u();
  for (var row = rows.x; row < rows.y; row++) {
    marked += countOneBits(marks.rows[row]);
  }
  return dot(marked, vec4u(1u));
}

/// Leaves in `sums` the total of each invocation's value and of those before it (Hillis & Steele 1986).
fn sumUp(local: u32, value: vec2u) {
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
