// Turns one row of a TIFF's block into numbers. The library's predictors assume little-endian samples of up to 32 bits.
import type { Bytes } from '../file.ts';
import { HALVES } from '../half.ts';

export const UNSIGNED = 1;
export const SIGNED = 2;
export const FLOATS = 3;
const DIFFERENCES = 2;
const FLOAT_DIFFERENCES = 3;

export interface RowForm {
  format: number;
  bits: number;
  /** In each pixel of a block. */
  samples: number;
  /** In pixels. */
  width: number;
  predictor: number;
  littleEndian: boolean;
}

export const rowBytesOf = ({ width, samples, bits }: RowForm): number =>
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

/** By format and bits. */
const READERS: Record<string, SampleReader> = {
  [`${UNSIGNED} 8`]: (view, index) => view.getUint8(index),
  [`${UNSIGNED} 16`]: (view, index) => view.getUint16(2 * index, true),
  [`${UNSIGNED} 32`]: (view, index) => view.getUint32(4 * index, true),
  [`${UNSIGNED} 64`]: (view, index) => Number(view.getBigUint64(8 * index, true)),
  [`${SIGNED} 8`]: (view, index) => view.getInt8(index),
  [`${SIGNED} 16`]: (view, index) => view.getInt16(2 * index, true),
  [`${SIGNED} 32`]: (view, index) => view.getInt32(4 * index, true),
  [`${SIGNED} 64`]: (view, index) => Number(view.getBigInt64(8 * index, true)),
  [`${FLOATS} 16`]: (view, index) => HALVES[view.getUint16(2 * index, true)] as number,
  [`${FLOATS} 32`]: (view, index) => view.getFloat32(4 * index, true),
  [`${FLOATS} 64`]: (view, index) => view.getFloat64(8 * index, true),
  [`${UNSIGNED} 24`]: (view, index) =>
    view.getUint16(3 * index, true) + 65_536 * view.getUint8(3 * index + 2),
};

/** Samples that are no whole bytes start at the highest bit. */
const packedReaderOf =
  (bits: number): SampleReader =>
  (view, index) => {
    let value = 0;
    for (let bit = index * bits; bit < (index + 1) * bits; bit++)
      value = 2 * value + ((view.getUint8(bit >> 3) >> (7 - (bit & 7))) & 1);
    return value;
  };

/** Nothing for samples that are not read here. */
export const sampleReaderOf = ({ format, bits }: RowForm): SampleReader | undefined =>
  READERS[`${format} ${bits}`] ??
  (format === UNSIGNED && bits > 0 && bits < 32 ? packedReaderOf(bits) : undefined);

/** Writes a stored row into `row` as plain little-endian samples. */
export function restoreRow(
  stored: Bytes,
  row: Bytes,
  { bits, samples, predictor, littleEndian }: RowForm,
): void {
  const size = bits / 8;
  if (predictor === FLOAT_DIFFERENCES && Number.isInteger(size)) {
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
  for (let first = 0; !littleEndian && first < row.length; first += size) {
    for (let byte = 0; byte < size; byte++) row[first + byte] = stored[first + size - 1 - byte] as number;
  }
  if (predictor === DIFFERENCES) sumDifferences(row, size, size * samples);
}
