// The start of the sort: makes a particle's entry, and marks it by its lowest digit.
import package::emitters::entry::{DIGIT_BITS, DIGIT_MASK, SLOT_BITS};
import package::flakes::projection::NEAREST_DEPTH;
import package::lib::lists::list::List;
import package::lib::lists::marks::mark;

var<storage, read_write> entries: List;

/// Doublings of depth that the digits span: out to 13 km, in steps of one part in 2,600.
const OCTAVES = 18.0;
/// The largest nearness that three digits hold.
const NEAREST = f32((1u << (3u * DIGIT_BITS)) - 1u);

fn enterInOrder(slot: u32, depth: f32, classWords: u32) {
  let nearness = u32(NEAREST * saturate(1.0 - log2(depth / NEAREST_DEPTH) / OCTAVES));
  entries.items[slot] = ((nearness >> DIGIT_BITS) << SLOT_BITS) | slot;
  mark((nearness & DIGIT_MASK) * classWords, slot);
}
