// OpenEXR's Huffman code for 16-bit words, which PIZ and DWA use.
import { inSlices, type Pace } from '../../pacing.ts';
import { bitsAt } from '../bits.ts';
import type { Bytes } from '../file.ts';
import { ByteReader } from './block.ts';

/** Every word, and one more symbol for a run. */
const SYMBOLS = 2 ** 16 + 1;
const LONGEST_CODE = 58;
/** A code's length takes so many bits, in the file's table and in our lookup table. */
const LENGTH_BITS = 6;
const LENGTH_MASK = (1 << LENGTH_BITS) - 1;
/** Lengths from this one up to 62 stand for runs of 2 to 5 unused symbols. */
const SHORT_ZEROCODE_RUN = 59;
const SHORTEST_SHORT_RUN = 2;
/** This length stands for a longer run of unused symbols, and a count follows. */
const LONG_ZEROCODE_RUN = 63;
const SHORTEST_LONG_RUN = 6;
/** The size of the count of a run, of unused symbols or of a repeated word. */
const RUN_COUNT_BITS = 8;
/** Codes of up to so many bits are found in a lookup table. */
const LOOKUP_BITS = 12;

class BitReader {
  at = 0;

  constructor(private readonly bytes: Bytes) {}

  /** At most 16 bits, without moving on. */
  peek(count: number): number {
    return bitsAt(this.bytes, this.at, count);
  }

  take(count: number): number {
    const value = this.peek(count);
    this.at += count;
    return value;
  }
}

/** The symbols that have each length of code, in order. */
function symbolsByLength(bits: BitReader, first: number, last: number): number[][] {
  const byLength = Array.from({ length: LONGEST_CODE + 1 }, (): number[] => []);
  for (let symbol = first; symbol <= last; ) {
    const length = bits.take(LENGTH_BITS);
    if (length === LONG_ZEROCODE_RUN) symbol += SHORTEST_LONG_RUN + bits.take(RUN_COUNT_BITS);
    else if (length >= SHORT_ZEROCODE_RUN) symbol += SHORTEST_SHORT_RUN + length - SHORT_ZEROCODE_RUN;
    else byLength[length]?.push(symbol++);
  }
  return byLength;
}

/** A canonical code in which the longest codes have the lowest values. */
class HuffmanCode {
  /** The value of the first code of each length. */
  private readonly firstCodes = new Float64Array(LONGEST_CODE + 1);
  /** Indexed by the next `LOOKUP_BITS` bits. An entry is `symbol << LENGTH_BITS | length`, or 0 for a longer code. */
  private readonly lookup = new Int32Array(2 ** LOOKUP_BITS);

  constructor(private readonly byLength: number[][]) {
    for (let length = LONGEST_CODE, first = 0; length > 0; length--) {
      const symbols = byLength[length] as number[];
      this.firstCodes[length] = first;
      if (length <= LOOKUP_BITS) {
        // A short code fills every entry whose index starts with it.
        const span = 2 ** (LOOKUP_BITS - length);
        for (const [rank, symbol] of symbols.entries())
          this.lookup.fill(
            (symbol << LENGTH_BITS) | length,
            (first + rank) * span,
            (first + rank + 1) * span,
          );
      }
      first = Math.floor((first + symbols.length) / 2);
    }
  }

  read(bits: BitReader): number {
    const entry = this.lookup[bits.peek(LOOKUP_BITS)] as number;
    if (entry) {
      bits.at += entry & LENGTH_MASK;
      return entry >> LENGTH_BITS;
    }
    let value = bits.take(LOOKUP_BITS);
    for (let length = LOOKUP_BITS + 1; length <= LONGEST_CODE; length++) {
      value = 2 * value + bits.take(1);
      const rank = value - (this.firstCodes[length] as number);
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
  const header = new ByteReader(packed);
  const firstSymbol = header.unsigned(4);
  const lastSymbol = header.unsigned(4);
  header.take(4); // The size of the table.
  const bitCount = header.unsigned(4);
  header.take(4); // Reserved.
  if (lastSymbol >= SYMBOLS || bitCount > 8 * packed.length)
    throw new Error("a block's table of codes is wrong");
  const bits = new BitReader(header.rest);
  const code = new HuffmanCode(symbolsByLength(bits, firstSymbol, lastSymbol));
  // The data start at the next whole byte.
  bits.at = 8 * Math.ceil(bits.at / 8);
  const end = bits.at + bitCount;
  let filled = 0;
  await inSlices(count, pace, (_, until) => {
    while (filled < until) {
      const symbol = code.read(bits);
      // The last symbol repeats the word before it.
      const isRun = symbol === lastSymbol;
      const copies = isRun ? bits.take(RUN_COUNT_BITS) : 1;
      if (bits.at > end || copies === 0) throw new Error('a block is cut short');
      if (isRun) words.fill(words[filled - 1] ?? 0, filled, filled + copies);
      else words[filled] = symbol;
      filled += copies;
    }
  });
  return words;
}
