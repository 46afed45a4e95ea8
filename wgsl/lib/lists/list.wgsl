// Lists whose order owes nothing to the order in which threads run. A kernel marks items, each in some class, by
// setting a bit. Then count.wgsl and write.wgsl list the marked ones by class, and within a class by index.

const MOST_CLASSES = 32u;
/// Workgroups that share out the marks.
const MOST_SHARES = 1024u;

struct List {
  length: u32,
  /// The place at which each class starts.
  starts: array<u32, MOST_CLASSES>,
  items: array<u32>,
}

/// Each class has an equal part of the marks, in whole rows of 128.
override CLASSES: u32 = 1;

/// The division is signed, since Apple's compiler can get an unsigned one by a constant wrong. Lit flakes
/// mostly have two classes, and each of their threads asks.
fn perClass(total: u32) -> u32 {
  if CLASSES == 2u {
    return total >> 1u;
  }
  return u32(i32(total) / i32(CLASSES));
}
