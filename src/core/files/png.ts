// PNG pixels of any colour type and bit depth, at full precision.
import { decode, hasPngSignature } from 'fast-png';
import { SnowError } from '../error.ts';

/** The largest texture that every WebGPU device takes. */
const LARGEST_SIDE = 8192;
/** The header chunk comes first, so its width and height are always at these bytes. */
const SIZE_OFFSETS = [16, 20];

export interface Pixels {
  width: number;
  height: number;
  /** True for an image with a palette. */
  indexed: boolean;
  /** Red, green or blue of a pixel, from 0 to 255; a 16-bit image gives fractions. */
  channel(pixel: number, channel: 0 | 1 | 2): number;
}

export function decodePng(bytes: Uint8Array, name: string): Pixels {
  if (!hasPngSignature(bytes)) {
    throw new SnowError(
      'invalid-file',
      `${name} is not a PNG. A heightmap is a grey, Terrarium or Terrain-RGB PNG.`,
    );
  }
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const sides = SIZE_OFFSETS.map((offset) => header.getUint32(offset));
  if (Math.max(...sides) > LARGEST_SIDE) {
    throw new SnowError(
      'limit',
      `${name} is ${sides.join(' × ')} pixels. Scale it to at most ${LARGEST_SIDE} a side.`,
    );
  }

  const { width, height, data, depth, channels, palette } = decode(bytes, { checkCrc: true });
  if (width * height === 0) throw new Error('it has no pixels');
  const largest = 2 ** depth - 1;
  const bytesPerRow = Math.ceil((width * depth) / 8);
  // Depths below 8 bits come still packed, with each row padded to a whole byte.
  const packedSample = (pixel: number): number => {
    const bit = (pixel % width) * depth;
    return (
      ((data[Math.floor(pixel / width) * bytesPerRow + (bit >> 3)] ?? 0) >> (8 - depth - (bit & 7))) & largest
    );
  };
  const sample = (pixel: number, channel: number): number =>
    depth < 8 ? packedSample(pixel) : (data[pixel * channels + (channels < 3 ? 0 : channel)] ?? 0);

  const indexed = palette !== undefined && channels === 1;
  return {
    width,
    height,
    indexed,
    channel: indexed
      ? (pixel, channel) => palette[sample(pixel, 0)]?.[channel] ?? 0
      : (pixel, channel) => (sample(pixel, channel) * 255) / largest,
  };
}
