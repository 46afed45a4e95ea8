// Turns one row of a TIFF's block into numbers. The library's predictors assume little-endian samples of up to 32 bits.
import type { Bytes } from '../file.ts';
import { HALVES } from '../half.ts';

/** Values of the SampleFormat tag. */
const UNSIGNED = 1;
export const SIGNED = 2;
export const FLOAT = 3;

/** Values of the Predictor tag. */
export const NO_PREDICTOR = 1;
const HORIZONTAL_DIFFERENCING = 2;
const FLOATING_POINT_PREDICTOR = 3;

export interface RowFormat {
  /** The SampleFormat tag. */
  format: number;
  /** Bits per sample. */
  bits: number;
  /** Samples per pixel of a block: 1 if each band has blocks of its own. */
  samples: number;
  /** In pixels. */
  width: number;
  predictor: number;
  littleEndian: boolean;
}

export const rowBytesOf = ({ width, samples, bits }: RowFormat): number =>
  Math.ceil((width * samples * bits) / 8);

/** Adds to each little-endian sample the one of the pixel before, byte by byte with a carry, so for any size. */
function sumDifferences(row: Bytes, size: number, pixelBytes: number): void {
  for (let first = pixelBytes; first < row.length; first += size) {
    for (let at = first, carry = 0; at < first + size; at++) {
      const sum = (row[at] as number) + (row[at - pixelBytes] as number) + carry;
      row[at] = sum;
      carry = sum >> 8;
    }
  }
}

type SampleReader = (view: DataView, index: number) => number;

/** By sample format, and then by bits per sample. */
const READERS: Record<number, Record<number, SampleReader>> = {
  [UNSIGNED]: {
    8: (view, index) => view.getUint8(index),
    16: (view, index) => view.getUint16(2 * index, true),
    24: (view, index) => view.getUint16(3 * index, true) + 65_536 * view.getUint8(3 * index + 2),
    32: (view, index) => view.getUint32(4 * index, true),
    64: (view, index) => Number(view.getBigUint64(8 * index, true)),
  },
  [SIGNED]: {
    8: (view, index) => view.getInt8(index),
    16: (view, index) => view.getInt16(2 * index, true),
    32: (view, index) => view.getInt32(4 * index, true),
    64: (view, index) => Number(view.getBigInt64(8 * index, true)),
  },
  [FLOAT]: {
    16: (view, index) => HALVES[view.getUint16(2 * index, true)] as number,
    32: (view, index) => view.getFloat32(4 * index, true),
    64: (view, index) => view.getFloat64(8 * index, true),
  },
};

/** Reads samples that do not fill whole bytes. They are packed with the highest bit first. */
const packedReaderOf =
  (bits: number): SampleReader =>
  (view, index) => {
    let value = 0;
    for (let bit = index * bits; bit < (index + 1) * bits; bit++)
      value = 2 * value + ((view.getUint8(bit >> 3) >> (7 - (bit & 7))) & 1);
    return value;
  };

/** Returns undefined for samples that are not read here. */
export function sampleReaderOf({ format, bits }: RowFormat): SampleReader | undefined {
  const reader = READERS[format]?.[bits];
  if (reader) return reader;
  const isPacked = format === UNSIGNED && bits > 0 && bits < 32;
  return isPacked ? packedReaderOf(bits) : undefined;
}

/** Writes a stored row into `row` as little-endian samples, with the predictor undone. */
export function restoreRow(
  stored: Bytes,
  row: Bytes,
  { bits, samples, predictor, littleEndian }: RowFormat,
): void {
  const size = bits / 8;
  if (predictor === FLOATING_POINT_PREDICTOR && Number.isInteger(size)) {
    // It has the highest byte of every sample first, then the next, and so on, all as differences.
    const planes = stored.slice();
    const count = planes.length / size;
    sumDifferences(planes, 1, samples);
    for (let sample = 0; sample < count; sample++) {
      for (let byte = 0; byte < size; byte++)
        row[size * sample + byte] = planes[(size - 1 - byte) * count + sample] as number;
    }
    return;
  }
  row.set(stored);
  if (!Number.isInteger(size)) return;
  if (!littleEndian) {
    for (let first = 0; first < row.length; first += size) {
      for (let byte = 0; byte < size; byte++) row[first + byte] = stored[first + size - 1 - byte] as number;
    }
  }
  if (predictor === HORIZONTAL_DIFFERENCING) sumDifferences(row, size, size * samples);
}
