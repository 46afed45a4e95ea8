// Marks the flakes that reach the snow in a step. They are listed for drifts/land.wgsl, so that its long code path
// stays out of the kernel that every flake runs.
import package::lib::lists::marks::{bitOf, Marks};

var<storage, read_write> touchdownMarks: Marks;

fn noteTouchdown(index: u32) {
  atomicOr(&touchdownMarks.words[index >> 5u], bitOf(index));
}
