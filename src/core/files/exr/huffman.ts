// OpenEXR's Huffman code for 16-bit words, which PIZ and DWA use.
import { inSlices, type Pace } from '../../pacing.ts';
import type { Bytes } from '../file.ts';
import { Reader } from './block.ts';

/** Every word, and one more symbol for a run. */
const SYMBOLS = 2 ** 16 + 1;
const LONGEST_CODE = 58;
/** In the table of lengths: from the first, a short run of unused symbols; the second, a long run of at least the third. */
const SHORT_RUN = 59;
const LONG_RUN = 63;
const SHORTEST_LONG_RUN = 6;
/** Codes of up to so many bits are looked up at once. */
const QUICK_BITS = 12;

class Bits {
  at = 0;

  constructor(private readonly bytes: Bytes) {}

  /** Up to 16 of them. */
  peek(count: number): number {
    const { bytes, at } = this;
    const first = at >>> 3;
    const window = ((bytes[first] ?? 0) << 16) | ((bytes[first + 1] ?? 0) << 8) | (bytes[first + 2] ?? 0);
    return (window >> (24 - count - (at & 7))) & ((1 << count) - 1);
  }

  take(count: number): number {
    const value = this.peek(count);
    this.at += count;
    return value;
  }
}

/** The symbols that have each length of code, in order. */
function symbolsByLength(bits: Bits, first: number, last: number): number[][] {
  const byLength = Array.from({ length: LONGEST_CODE + 1 }, (): number[] => []);
  for (let symbol = first; symbol <= last; ) {
    const length = bits.take(6);
    if (length === LONG_RUN) symbol += SHORTEST_LONG_RUN + bits.take(8);
    else if (length >= SHORT_RUN) symbol += 2 + length - SHORT_RUN;
    else byLength[length]?.push(symbol++);
  }
  return byLength;
}

/** A canonical code in which the longest codes have the lowest values. */
class Code {
  /** The value of the first code of each length. */
  private readonly firsts = new Float64Array(LONGEST_CODE + 1);
  /** By the next bits: a symbol above 6 bits of its length, or 0 for a longer code. */
  private readonly quick = new Int32Array(2 ** QUICK_BITS);

  constructor(private readonly byLength: number[][]) {
    for (let length = LONGEST_CODE, first = 0; length > 0; length--) {
      const symbols = byLength[length] as number[];
      this.firsts[length] = first;
      const span = 2 ** (QUICK_BITS - length);
      for (const [rank, symbol] of length > QUICK_BITS ? [] : symbols.entries())
        this.quick.fill((symbol << 6) | length, (first + rank) * span, (first + rank + 1) * span);
      first = Math.floor((first + symbols.length) / 2);
    }
  }

  read(bits: Bits): number {
    const entry = this.quick[bits.peek(QUICK_BITS)] as number;
    if (entry) {
      bits.at += entry & 63;
      return entry >> 6;
    }
    let value = bits.take(QUICK_BITS);
    for (let length = QUICK_BITS + 1; length <= LONGEST_CODE; length++) {
      value = 2 * value + bits.take(1);
      const rank = value - (this.firsts[length] as number);
      const symbol = rank >= 0 ? this.byLength[length]?.[rank] : undefined;
      if (symbol !== undefined) return symbol;
    }
    throw new Error('a block has a code that its table lacks');
  }
}

export async function decodeHuffman(
  packed: Bytes,
  count: number,
  pace: Pace,
): Promise<Uint16Array<ArrayBuffer>> {
  const words = new Uint16Array(count);
  if (count === 0) return words;
  const header = new Reader(packed);
  const [first = 0, last = 0, , bitCount = 0] = Array.from({ length: 5 }, () => header.unsigned(4));
  if (last >= SYMBOLS || bitCount > 8 * packed.length) throw new Error("a block's table of codes is wrong");
  const bits = new Bits(header.rest);
  const code = new Code(symbolsByLength(bits, first, last));
  bits.at = 8 * Math.ceil(bits.at / 8);
  const end = bits.at + bitCount;
  let filled = 0;
  await inSlices(count, pace, (_, until) => {
    while (filled < until) {
      const symbol = code.read(bits);
      // The last symbol repeats the word before it.
      const copies = symbol === last ? bits.take(8) : 1;
      if (bits.at > end || copies === 0) throw new Error('a block is cut short');
      if (symbol === last) words.fill(words[filled - 1] ?? 0, filled, filled + copies);
      else words[filled] = symbol;
      filled += copies;
    }
  });
  return words;
}
