// RLE, ZIP and PXR24.
import { inSlices, type Pace } from '../../pacing.ts';
import { signedByte } from '../bits.ts';
import type { Bytes } from '../file.ts';
import { inflated } from '../inflate.ts';
import {
  type Block,
  type Channel,
  type Codec,
  checkedLength,
  FLOAT,
  fromRows,
  pixelBytesOf,
} from './block.ts';

/** The predictor of RLE and ZIP adds this to each difference between bytes. */
const DIFFERENCE_BIAS = 128;
/** PXR24 drops the lowest byte of a 32-bit float. */
const PXR24_FLOAT_BYTES = 3;

const sizeOf = ({ width, height, channels }: Block): number => width * height * pixelBytesOf(channels);

/** A count of −n is followed by n literal bytes. A count of n ≥ 0 is followed by one byte, to be written n + 1 times. */
export async function withRunsExpanded(packed: Bytes, size: number, pace: Pace): Promise<Bytes> {
  const bytes = new Uint8Array(size);
  let [read, filled] = [0, 0];
  await inSlices(size, pace, (_, until) => {
    while (filled < until) {
      if (read >= packed.length) throw new Error('a block is cut short');
      const count = signedByte(packed[read++] as number);
      if (count < 0) {
        const literals = -count;
        bytes.set(packed.subarray(read, read + literals), filled);
        read += literals;
        filled += literals;
      } else {
        const copies = count + 1;
        bytes.fill(packed[read++] ?? 0, filled, filled + copies);
        filled += copies;
      }
    }
  });
  return bytes;
}

/** Undoes the predictor and the reordering of RLE and ZIP: bytes are stored as differences, the even ones first. */
export async function unscrambled(stored: Bytes, pace: Pace): Promise<Bytes> {
  const bytes = new Uint8Array(stored.length);
  const evens = Math.ceil(stored.length / 2);
  let value = DIFFERENCE_BIAS;
  await inSlices(stored.length, pace, (from, to) => {
    for (let at = from; at < to; at++) {
      value = (value + (stored[at] as number) - DIFFERENCE_BIAS) & 255;
      bytes[at < evens ? 2 * at : 2 * (at - evens) + 1] = value;
    }
  });
  return bytes;
}

export const decodeRle: Codec = async (block) => {
  const stored = await withRunsExpanded(block.packed, sizeOf(block), block.pace);
  return fromRows(await unscrambled(stored, block.pace), block);
};

export const decodeZip: Codec = async (block) => {
  const stored = await inflated(block.packed, sizeOf(block), block.pace);
  return fromRows(await unscrambled(stored, block.pace), block);
};

/** Each row of a channel is stored as differences, in byte planes: the highest byte of every sample comes first. */
export const decodePxr24: Codec = async (block) => {
  const { width, height, channels, pace } = block;
  const storedBytesOf = ({ type, bytes }: Channel): number => (type === FLOAT ? PXR24_FLOAT_BYTES : bytes);
  const size = width * height * channels.reduce((sum, channel) => sum + storedBytesOf(channel), 0);
  const stored = checkedLength(await inflated(block.packed, size, pace), size);
  const bytes = new Uint8Array(sizeOf(block));
  let [read, filled] = [0, 0];
  const restoreRow = (channel: Channel): void => {
    const storedBytes = storedBytesOf(channel);
    for (let column = 0, value = 0; column < width; column++) {
      let difference = 0;
      for (let byte = 0; byte < storedBytes; byte++)
        difference = (difference << 8) | (stored[read + byte * width + column] as number);
      value = (value + (difference << (8 * (channel.bytes - storedBytes)))) | 0;
      for (let byte = 0; byte < channel.bytes; byte++) bytes[filled++] = value >> (8 * byte);
    }
    read += storedBytes * width;
  };
  await inSlices(
    height * channels.length,
    pace,
    (at) => restoreRow(channels[at % channels.length] as Channel),
    1,
  );
  return fromRows(bytes, block);
};
