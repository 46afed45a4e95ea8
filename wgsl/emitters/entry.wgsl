// Particles are sorted from far to near by a radix sort of three passes, each on one digit of their nearness. Those
// that are equally near stay in the order of their slots. An entry of the sort has a slot in its low bits, and the two
// higher digits above that.

const DIGIT_BITS = 5u;
const DIGIT_MASK = (1u << DIGIT_BITS) - 1u;
const SLOT_BITS = 22u;

fn slotOfEntry(entry: u32) -> u32 {
  return entry & ((1u << SLOT_BITS) - 1u);
}
