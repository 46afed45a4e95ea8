import { Unzlib, unzlibSync } from 'fflate';
import type { Pace } from '../pacing.ts';
import type { Bytes } from './file.ts';

/** Up to so many bytes are inflated in one call. */
const AT_ONCE = 1e6;
/** A larger stream is fed in pieces of this size, which expand a thousandfold at most. */
const PIECE_BYTES = 4096;
/** What zlib may add to data that it cannot pack. */
const OVERHEAD_BYTES = 1024;

/** Feeds a streaming decoder until it has given `size` bytes, and ignores the rest of the input. The caller must check for fewer. */
export async function unpackedInPieces(
  packed: Bytes,
  size: number,
  pace: Pace,
  createDecoder: (onData: (data: Uint8Array) => void) => { push(piece: Uint8Array, isLast: boolean): void },
): Promise<Bytes> {
  const bytes = new Uint8Array(size);
  let filled = 0;
  const decoder = createDecoder((data) => {
    if (filled === size) throw new Error('a block holds more than it should');
    const fitting = data.subarray(0, size - filled);
    bytes.set(fitting, filled);
    filled += fitting.length;
  });
  for (let at = 0; at < packed.length && filled < size; at += PIECE_BYTES) {
    try {
      decoder.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
    } catch (error) {
      if (filled < size) throw error;
    }
    await pace(filled / size);
  }
  return bytes.subarray(0, filled);
}

/** At most `size` bytes of a zlib stream. */
export async function inflated(packed: Bytes, size: number, pace: Pace): Promise<Bytes> {
  if (size <= AT_ONCE && packed.length <= 2 * size + OVERHEAD_BYTES)
    return unzlibSync(packed, { out: new Uint8Array(size) });
  return unpackedInPieces(packed, size, pace, (onData) => new Unzlib(onData));
}
