// IEEE 754 binary16: a sign bit, 5 bits of exponent and 10 of fraction.
const FRACTION_BITS = 10;
const FRACTION_STEPS = 2 ** FRACTION_BITS;
const EXPONENT_BIAS = 15;
/** An exponent of all ones marks infinity or NaN. */
const EXPONENT_MASK = 0b11111;
const SIGN_BIT = 0x8000;

function floatFromHalf(bits: number): number {
  const sign = bits & SIGN_BIT ? -1 : 1;
  const exponent = (bits >> FRACTION_BITS) & EXPONENT_MASK;
  const fraction = (bits & (FRACTION_STEPS - 1)) / FRACTION_STEPS;
  if (exponent === EXPONENT_MASK) return fraction === 0 ? sign * Infinity : Number.NaN;
  const isSubnormal = exponent === 0;
  if (isSubnormal) return sign * fraction * 2 ** (1 - EXPONENT_BIAS);
  return sign * (1 + fraction) * 2 ** (exponent - EXPONENT_BIAS);
}

/** The value of each 16-bit float, indexed by its bits. */
export const HALVES = Float32Array.from({ length: 2 ** 16 }, (_, bits) => floatFromHalf(bits));
