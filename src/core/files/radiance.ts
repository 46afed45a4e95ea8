// Radiance images (Ward 1991). Rows are averaged down as they are read, so a large one takes no more memory.
import { type Bytes, orDamaged, type Pace, refusal, type UserFile } from './file.ts';
import type { LightImage } from './forms.ts';
import { checkImageSize } from './limits.ts';

const LONGEST_HEADER = 16_384;
/** A count above this is a run of one value. */
const RUN = 128;
/** A run-length coded row starts with this byte twice, and then its width in two bytes. */
const RLE_MARK = 2;
/** The exponent's bias of 128, and 8 more because the mantissas are bytes. */
const EXPONENT_OFFSET = 136;

/** Reads rows of red, green, blue and a shared exponent. */
class Scanlines {
  constructor(
    private readonly bytes: Bytes,
    private at: number,
  ) {}

  read(row: Uint8Array): void {
    const [first, second, high = 0, low = 0] = this.bytes.subarray(this.at, this.at + 4);
    const isRunLengthCoded =
      first === RLE_MARK && second === RLE_MARK && 4 * ((high << 8) | low) === row.length;
    if (isRunLengthCoded) this.unpack(row);
    else row.set(this.take(row.length));
  }

  private take(count: number): Bytes {
    this.at += count;
    if (this.at > this.bytes.length) throw new Error('it is cut short');
    return this.bytes.subarray(this.at - count, this.at);
  }

  private unpack(row: Uint8Array): void {
    const { bytes } = this;
    let at = this.at + 4;
    for (let channel = 0; channel < 4; channel++) {
      for (let into = channel; into < row.length; ) {
        const code = bytes[at++] ?? 0;
        const count = code > RUN ? code - RUN : code;
        if (count === 0 || into + 4 * (count - 1) >= row.length)
          throw new Error('a row is cut short or too long');
        for (let index = 0; index < count; index++, into += 4)
          row[into] = bytes[code > RUN ? at : at + index] ?? 0;
        at += code > RUN ? 1 : count;
      }
    }
    this.take(at - this.at);
  }
}

/** For each pixel along a side, its share of the block that it is averaged into. The last block may be short. */
function sharesOfBlocks(pixels: number, blockSide: number): Float64Array {
  return Float64Array.from({ length: pixels }, (_, pixel) => {
    const blockStart = pixel - (pixel % blockSide);
    return 1 / Math.min(blockSide, pixels - blockStart);
  });
}

export function decodeRadiance(file: UserFile, longestSide: number, pace: Pace): Promise<LightImage> {
  return orDamaged(file, 'Radiance image', async () => {
    const start = new TextDecoder('latin1').decode(file.bytes.subarray(0, LONGEST_HEADER));
    const resolution = /\n\r?\n([-+])Y +(\d+) +\+X +(\d+)\r?\n/.exec(start);
    if (!resolution) throw new Error('it gives no size in rows from left to right');
    if (start.slice(0, resolution.index).includes('rle_xyze'))
      throw refusal(file, 'holds XYZ colours. Save it as RGB.');
    const [columns, rows] = [Number(resolution[3]), Number(resolution[2])];
    const isTopDown = resolution[1] === '-';
    checkImageSize(file.name, columns, rows);
    if (columns * rows === 0) throw new Error('it has no pixels');

    const shrink = Math.ceil(Math.max(columns, rows) / longestSide);
    const [width, height] = [Math.ceil(columns / shrink), Math.ceil(rows / shrink)];
    const values = new Float32Array(3 * width * height);
    const scales = Float64Array.from({ length: 256 }, (_, exponent) =>
      exponent ? 2 ** (exponent - EXPONENT_OFFSET) : 0,
    );
    const columnShares = sharesOfBlocks(columns, shrink);
    const rowShares = sharesOfBlocks(rows, shrink);
    const scanlines = new Scanlines(file.bytes, resolution.index + resolution[0].length);
    const row = new Uint8Array(4 * columns);
    for (let y = 0; y < rows; y++) {
      scanlines.read(row);
      const fromTop = isTopDown ? y : rows - 1 - y;
      const first = Math.floor(fromTop / shrink) * width;
      const rowShare = rowShares[fromTop] as number;
      for (let x = 0; x < columns; x++) {
        const at = 3 * (first + Math.floor(x / shrink));
        const scale = scales[row[4 * x + 3] as number] as number;
        const weight = scale * rowShare * (columnShares[x] as number);
        for (let channel = 0; channel < 3; channel++) {
          values[at + channel] = (values[at + channel] as number) + (row[4 * x + channel] as number) * weight;
        }
      }
      await pace(y / rows);
    }
    return { width, height, values };
  });
}
