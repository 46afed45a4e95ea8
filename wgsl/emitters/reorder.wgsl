// The second and third passes of the radix sort: marks each entry by one of its higher digits.
import package::emitters::entry::{DIGIT_BITS, DIGIT_MASK, SLOT_BITS};
import package::flakes::runs::{slotAt, SLOTS_EACH, WORKGROUP_SIZE};
import package::lib::lists::list::List;
import package::lib::lists::marks::{mark, wordsPerClass};

/// Which of an entry's two digits to sort by: 0 for the lower.
override DIGIT: u32 = 0;

var<storage> entries: List;

@compute @workgroup_size(WORKGROUP_SIZE)
fn reorder(@builtin(global_invocation_id) id: vec3u) {
  let classWords = wordsPerClass();
  let count = entries.length;
  for (var nth = 0u; nth < SLOTS_EACH && slotAt(id.x, nth) < count; nth++) {
    let place = slotAt(id.x, nth);
    let digit = (entries.items[place] >> (SLOT_BITS + DIGIT * DIGIT_BITS)) & DIGIT_MASK;
    mark(digit * classWords, place);
  }
}
