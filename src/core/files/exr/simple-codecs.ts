// RLE, ZIP and PXR24.
import { inSlices, type Pace } from '../../pacing.ts';
import type { Bytes } from '../file.ts';
import { inflated } from '../inflate.ts';
import { type Block, type Channel, type Codec, FLOAT, fromRows, pixelBytesOf, whole } from './block.ts';

const sizeOf = ({ width, height, channels }: Block): number => width * height * pixelBytesOf(channels);

/** A negative count is of bytes that follow as they are. Any other is of the copies of one byte, less 1. */
export async function withRunsExpanded(packed: Bytes, size: number, pace: Pace): Promise<Bytes> {
  const bytes = new Uint8Array(size);
  let [read, filled] = [0, 0];
  await inSlices(size, pace, (_, until) => {
    while (filled < until) {
      if (read >= packed.length) throw new Error('a block is cut short');
      const count = ((packed[read++] as number) << 24) >> 24;
      if (count < 0) bytes.set(packed.subarray(read, read - count), filled);
      else bytes.fill(packed[read] ?? 0, filled, filled + count + 1);
      read += count < 0 ? -count : 1;
      filled += count < 0 ? -count : count + 1;
    }
  });
  return bytes;
}

/** The bytes were stored as differences, with the even ones before the odd. */
export async function unscrambled(stored: Bytes, pace: Pace): Promise<Bytes> {
  const bytes = new Uint8Array(stored.length);
  const evens = Math.ceil(stored.length / 2);
  let value = 128;
  await inSlices(stored.length, pace, (from, to) => {
    for (let at = from; at < to; at++) {
      value = (value + (stored[at] as number) - 128) & 255;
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

/** Each row of a channel is stored as differences, a byte of every sample at a time. A float has lost its last byte. */
export const decodePxr24: Codec = async (block) => {
  const { width, height, channels, pace } = block;
  const keptOf = ({ type, bytes }: Channel): number => (type === FLOAT ? 3 : bytes);
  const size = width * height * channels.reduce((sum, channel) => sum + keptOf(channel), 0);
  const stored = whole(await inflated(block.packed, size, pace), size);
  const bytes = new Uint8Array(sizeOf(block));
  let [read, filled] = [0, 0];
  const restoreRow = (channel: Channel): void => {
    const kept = keptOf(channel);
    for (let column = 0, value = 0; column < width; column++) {
      let difference = 0;
      for (let byte = 0; byte < kept; byte++)
        difference = (difference << 8) | (stored[read + byte * width + column] as number);
      value = (value + (difference << (8 * (channel.bytes - kept)))) | 0;
      for (let byte = 0; byte < channel.bytes; byte++) bytes[filled++] = value >> (8 * byte);
    }
    read += kept * width;
  };
  await inSlices(
    height * channels.length,
    pace,
    (at) => restoreRow(channels[at % channels.length] as Channel),
    1,
  );
  return fromRows(bytes, block);
};
