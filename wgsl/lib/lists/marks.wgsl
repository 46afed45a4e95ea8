// The marks, for a kernel that sets them.
import package::lib::lists::list::{MOST_SHARES, perClass};

struct Marks {
  totals: array<u32, MOST_SHARES>,
  words: array<atomic<u32>>,
}

var<storage, read_write> marks: Marks;

fn wordsPerClass() -> u32 {
  return perClass(arrayLength(&marks.words));
}

fn bitOf(index: u32) -> u32 {
  return 1u << (index & 31u);
}

/// `firstWord` is the class times `wordsPerClass`.
fn mark(firstWord: u32, index: u32) {
  atomicOr(&marks.words[firstWord + (index >> 5u)], bitOf(index));
}
