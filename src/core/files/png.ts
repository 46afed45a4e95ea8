// PNG pixels of any colour type and bit depth, at full precision. Browsers cut 16 bits to 8, and fast-png
// misreads interlaced images of under 8 bits and inflates without bound, so this follows the specification itself.
import type { Bytes, Pace, UserFile } from './file.ts';
import { checkImageSize, LIMITS } from './limits.ts';

export interface Pixels {
  width: number;
  height: number;
  /** False if it has too few colours, or too inexact ones, to be an elevation tile with any land in it. */
  exact: boolean;
  /** Red, green or blue of a pixel, from 0 to 255; a 16-bit image gives fractions. */
  channel(pixel: number, channel: 0 | 1 | 2): number;
}

interface Layout {
  width: number;
  height: number;
  /** Bits per sample. */
  depth: number;
  channels: number;
}

/** Channels by colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
const PALETTE_TYPE = 3;
const SIGNATURE_BYTES = 8;
/** A chunk is its length and its type, then its data, and then a CRC of the type and the data. */
const CHUNK_TYPE_OFFSET = 4;
const CHUNK_DATA_OFFSET = 8;
const CRC_BYTES = 4;
const EMPTY_CHUNK_BYTES = CHUNK_DATA_OFFSET + CRC_BYTES;
const IHDR_BYTES = 13;
/** Of CRC-32, with its bits reversed. */
const CRC_POLYNOMIAL = 0xedb88320;
/** Each interlace pass's first column and row, and its steps across and down. */
const NOT_INTERLACED = [[0, 0, 1, 1]] as const;
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
] as const;
/** Data is inflated in pieces of so many bytes, and only as far as the picture needs. */
const PIECE_BYTES = 16_384;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? CRC_POLYNOMIAL ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** Carries a checksum on from that of the bytes before. */
function crcOf(bytes: Bytes, before = 0): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++)
    crc = (CRC_TABLE[(crc ^ (bytes[at] as number)) & 255] as number) ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** The data of the chunks of one type, in pieces. A chunk's checksum is checked before its last piece is given. */
function* piecesOf(bytes: Bytes, type: string): Generator<Bytes> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const code = new DataView(new TextEncoder().encode(type).buffer).getUint32(0);
  for (
    let at = SIGNATURE_BYTES;
    at + EMPTY_CHUNK_BYTES <= bytes.length;
    at += EMPTY_CHUNK_BYTES + view.getUint32(at)
  ) {
    const start = at + CHUNK_DATA_OFFSET;
    const end = start + view.getUint32(at);
    if (view.getUint32(at + CHUNK_TYPE_OFFSET) !== code) continue;
    if (end + CRC_BYTES > bytes.length) throw new Error('it is cut short');
    let crc = crcOf(bytes.subarray(at + CHUNK_TYPE_OFFSET, start));
    for (let from = start; from < end; from += PIECE_BYTES) {
      const piece = bytes.subarray(from, Math.min(from + PIECE_BYTES, end));
      crc = crcOf(piece, crc);
      if (from + PIECE_BYTES >= end && crc !== view.getUint32(end))
        throw new Error(`its ${type} fails its checksum`);
      yield piece;
    }
  }
}

/** Returns a function that fills an array with the next inflated bytes. */
function inflaterOf(bytes: Bytes): (into: Bytes) => Promise<void> {
  const pieces = piecesOf(bytes, 'IDAT');
  const packed = new ReadableStream<BufferSource>({
    pull(controller) {
      const { done, value } = pieces.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  const reader = packed.pipeThrough(new DecompressionStream('deflate')).getReader();
  let spare = new Uint8Array();
  return async (into) => {
    for (let filled = 0; filled < into.length; ) {
      const more = spare.length > 0 ? spare : (await reader.read()).value;
      if (!more) throw new Error('it is cut short');
      const taken = more.subarray(0, into.length - filled);
      into.set(taken, filled);
      filled += taken.length;
      spare = more.subarray(taken.length);
    }
  };
}

function paeth(left: number, above: number, corner: number): number {
  // The distance from each neighbour to the estimate, left + above − corner.
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  if (toLeft <= toAbove && toLeft <= toCorner) return left;
  return toAbove <= toCorner ? above : corner;
}

/** By filter type: None, Sub, Up, Average and Paeth. */
const PREDICTORS: (typeof paeth)[] = [
  () => 0,
  (left) => left,
  (_, above) => above,
  (left, above) => (left + above) >> 1,
  paeth,
];

/** Rows start with the byte that names their filter. `step` is the bytes in a pixel. */
function unfilter(row: Bytes, above: Bytes, step: number): void {
  const predict = PREDICTORS[row[0] ?? 0];
  if (!predict) throw new Error('a row has an unknown filter');
  for (let at = 1; at < row.length; at++) {
    const hasLeft = at > step;
    const guess = predict(
      hasLeft ? (row[at - step] as number) : 0,
      above[at] as number,
      hasLeft ? (above[at - step] as number) : 0,
    );
    row[at] = (row[at] as number) + guess;
  }
}

function sampleIn(row: Bytes, index: number, depth: number): number {
  const bit = index * depth;
  const byte = row[1 + (bit >> 3)] as number;
  return depth === 16
    ? (byte << 8) | (row[2 + (bit >> 3)] as number)
    : (byte >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
}

/** One sample a pixel, or three: alpha is left out. */
async function samplesOf(
  bytes: Bytes,
  layout: Layout,
  interlaced: boolean,
  pace: Pace,
): Promise<Uint8Array | Uint16Array> {
  const { width, height, depth, channels } = layout;
  const keptChannels = channels < 3 ? 1 : 3;
  const samples = new (depth === 16 ? Uint16Array : Uint8Array)(width * height * keptChannels);
  const inflate = inflaterOf(bytes);
  let done = 0;
  for (const [firstX, firstY, stepX, stepY] of interlaced ? ADAM7 : NOT_INTERLACED) {
    const columns = Math.ceil((width - firstX) / stepX);
    let row = new Uint8Array(1 + Math.ceil((columns * channels * depth) / 8));
    let above = row.slice();
    for (let y = firstY; y < height && columns > 0; y += stepY) {
      await inflate(row);
      unfilter(row, above, Math.ceil((channels * depth) / 8));
      for (let column = 0; column < columns; column++) {
        const at = (y * width + firstX + column * stepX) * keptChannels;
        for (let channel = 0; channel < keptChannels; channel++)
          samples[at + channel] = sampleIn(row, column * channels + channel, depth);
      }
      [row, above] = [above, row];
      done += columns;
      await pace(done / (width * height));
    }
  }
  return samples;
}

export async function decodePng({ bytes, name }: UserFile, pace: Pace): Promise<Pixels> {
  const [header] = piecesOf(bytes, 'IHDR');
  if (header?.length !== IHDR_BYTES) throw new Error('it has no header');
  const view = new DataView(header.buffer, header.byteOffset);
  const [width, height] = [view.getUint32(0), view.getUint32(4)];
  const [depth = 0, type = 0, , , interlace] = header.subarray(8);
  const channels = CHANNELS[type];
  checkImageSize(name, width, height, LIMITS.heightmapSide);
  if (width * height === 0) throw new Error('it has no pixels');
  if (!channels || ![1, 2, 4, 8, 16].includes(depth)) throw new Error('its colour type or depth is unknown');
  const [palette] = type === PALETTE_TYPE ? piecesOf(bytes, 'PLTE') : [];
  if (type === PALETTE_TYPE && !palette) throw new Error('it has no palette');

  const samples = await samplesOf(bytes, { width, height, depth, channels }, interlace === 1, pace);
  const largest = 2 ** depth - 1;
  return {
    width,
    height,
    exact: !palette,
    channel: palette
      ? (pixel, channel) => palette[3 * (samples[pixel] as number) + channel] ?? 0
      : (pixel, channel) => ((samples[channels < 3 ? pixel : 3 * pixel + channel] as number) * 255) / largest,
  };
}
