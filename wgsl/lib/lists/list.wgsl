// Stream compaction into lists whose order does not depend on the order in which threads run. A kernel marks items,
// each in some class, by setting a bit. Then count.wgsl and write.wgsl list the marked ones by class, and within a
// class by index.

const MOST_CLASSES = 32u;
/// The most workgroups that the marks are divided among. One workgroup's part is its share.
const MOST_SHARES = 1024u;

struct List {
  length: u32,
  /// The index in `items` at which each class starts.
  starts: array<u32, MOST_CLASSES>,
  items: array<u32>,
}

/// Each class has an equal part of the marks, in whole rows of 128.
override CLASSES: u32 = 1;

/// Divides by the number of classes. The division is signed, since Apple's compiler can get an unsigned one by a
/// constant wrong. Two classes get a shift: lit flakes mostly have two, and every one of their threads calls this.
fn perClass(total: u32) -> u32 {
  if CLASSES == 2u {
    return total >> 1u;
  }
  return u32(i32(total) / i32(CLASSES));
}
