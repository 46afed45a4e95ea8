// Particles are put in order from far to near by a radix sort: three listings, each by one digit of their nearness.
// Those that are equally near stay in the order of their slots. An entry is a slot, under the two higher digits.

const DIGIT_BITS = 5u;
const DIGIT_MASK = (1u << DIGIT_BITS) - 1u;
const SLOT_BITS = 22u;

fn slotOfEntry(entry: u32) -> u32 {
  return entry & ((1u << SLOT_BITS) - 1u);
}
