// How the kernels that list marks share them out, and add up what their invocations find.
import package::lists::list::MOST_SHARES;

struct Marks {
  /// How many are set in each workgroup's share.
  totals: array<u32, MOST_SHARES>,
  words: array<u32>,
}

var<storage, read_write> marks: Marks;

const WORKGROUP_SIZE = 64u;

var<workgroup> sums: array<vec2u, WORKGROUP_SIZE>;

/// An invocation's first word, and the word to stop before.
fn wordsOf(invocation: u32, workgroups: u32) -> vec2u {
  let words = arrayLength(&marks.words);
  let run = (words - 1u) / (workgroups * WORKGROUP_SIZE) + 1u;
  return min(vec2u(invocation, invocation + 1u) * run, vec2u(words));
}

fn markedIn(words: vec2u) -> u32 {
  var marked = 0u;
  for (var word = words.x; word < words.y; word++) {
    marked += countOneBits(marks.words[word]);
  }
  return marked;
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
