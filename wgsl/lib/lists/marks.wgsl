// The marks, for a kernel that sets them.
import package::lib::lists::list::{CLASSES, MOST_SHARES};

struct Marks {
  totals: array<u32, MOST_SHARES>,
  words: array<atomic<u32>>,
}

var<storage, read_write> marks: Marks;

fn wordsPerClass() -> u32 {
  return arrayLength(&marks.words) / CLASSES;
}

fn bitOf(index: u32) -> u32 {
  return 1u << (index & 31u);
}

/// `firstWord` is the class times `wordsPerClass`.
fn mark(firstWord: u32, index: u32) {
  atomicOr(&marks.words[firstWord + (index >> 5u)], bitOf(index));
}
