// What the codecs of OpenEXR share.
import { inSlices, type Pace } from '../../pacing.ts';
import type { Bytes } from '../file.ts';
import { HALVES } from '../half.ts';

/** OpenEXR's pixel types. */
export const UINT = 0;
export const HALF = 1;
export const FLOAT = 2;

/** The longest name of an attribute or a channel, with its closing zero. */
const MOST_NAME_BYTES = 256;

export interface Channel {
  name: string;
  /** `UINT`, `HALF` or `FLOAT`. */
  type: number;
  /** Size of one sample. */
  bytes: number;
  /** The `pLinear` flag: DWA stores the values as they are, without its perceptual curve. */
  isLinear: boolean;
}

/** A chunk that is compressed on its own: some scan lines, or a tile. */
export interface Block {
  packed: Bytes;
  width: number;
  height: number;
  channels: Channel[];
  /** The channels to decode, out of `channels`. */
  wanted: Channel[];
  pace: Pace;
}

/** Returns the samples of each wanted channel, row by row. */
export type Codec = (block: Block) => Promise<Float32Array[]>;

export const pixelBytesOf = (channels: Channel[]): number =>
  channels.reduce((sum, { bytes }) => sum + bytes, 0);

/** The bytes that the channels before one have in each pixel. */
export const bytesBefore = (channel: Channel, channels: Channel[]): number =>
  pixelBytesOf(channels.slice(0, channels.indexOf(channel)));

/** Returns the bytes, or throws if there are fewer than `size`. */
export function checkedLength(bytes: Bytes, size: number): Bytes {
  if (bytes.length < size) throw new Error('a block is cut short');
  return bytes;
}

/** Reads fields in turn, and throws at the end of the bytes. */
export class ByteReader {
  at = 0;

  constructor(private readonly bytes: Bytes) {}

  get rest(): Bytes {
    return this.bytes.subarray(this.at);
  }

  take(count: number): Bytes {
    this.at += count;
    if (!(count >= 0 && this.at >= count && this.at <= this.bytes.length)) throw new Error('it is cut short');
    return this.bytes.subarray(this.at - count, this.at);
  }

  /** A null-terminated string. */
  string(): string {
    const length = this.bytes.subarray(this.at, this.at + MOST_NAME_BYTES).indexOf(0);
    if (length < 0) throw new Error('it is cut short');
    return String.fromCharCode(...this.take(length + 1).subarray(0, length));
  }

  /** A little-endian whole number of so many bytes. */
  unsigned(size: number): number {
    return this.take(size).reduceRight((value, byte) => 256 * value + byte, 0);
  }

  /** A signed, little-endian number of 32 bits. */
  int32(): number {
    return this.unsigned(4) | 0;
  }
}

/** Reads a channel's rows, of which each starts `stride` bytes after the last. */
export async function samplesOf(
  bytes: Bytes,
  { type, bytes: size }: Channel,
  { start, stride }: { start: number; stride: number },
  { width, height, pace }: Block,
): Promise<Float32Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const samples = new Float32Array(width * height);
  const readRow = (row: number): void => {
    for (let column = 0, at = start + row * stride; column < width; column++, at += size) {
      if (type === HALF) samples[row * width + column] = HALVES[view.getUint16(at, true)] as number;
      else
        samples[row * width + column] = type === FLOAT ? view.getFloat32(at, true) : view.getUint32(at, true);
    }
  };
  await inSlices(height, pace, readRow, 1);
  return samples;
}

/** From bytes that hold each row's channels in turn. */
export async function fromRows(bytes: Bytes, block: Block): Promise<Float32Array[]> {
  const { width, height, channels, wanted } = block;
  const stride = width * pixelBytesOf(channels);
  checkedLength(bytes, stride * height);
  const planes: Float32Array[] = [];
  for (const channel of wanted)
    planes.push(
      await samplesOf(bytes, channel, { start: width * bytesBefore(channel, channels), stride }, block),
    );
  return planes;
}
