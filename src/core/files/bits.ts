// Bit-level reading that the codecs of OpenEXR and TIFF share.
import type { Bytes } from './file.ts';

/** A byte read as a two's complement number, from −128 to 127. */
export const signedByte = (byte: number): number => (byte << 24) >> 24;

/** Up to 16 bits, from the bit at `position`, highest bit first. Bits past the end read as zeros. */
export function bitsAt(bytes: Bytes, position: number, count: number): number {
  const first = position >>> 3;
  const threeBytes = ((bytes[first] ?? 0) << 16) | ((bytes[first + 1] ?? 0) << 8) | (bytes[first + 2] ?? 0);
  const bitsAfter = 24 - count - (position & 7);
  return (threeBytes >> bitsAfter) & ((1 << count) - 1);
}
