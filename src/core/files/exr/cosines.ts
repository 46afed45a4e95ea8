// DWA's lossy channels: squares of 8 × 8 cosine coefficients, as in JPEG.
import { HALVES } from '../half.ts';
import type { Block } from './block.ts';

export const SIDE = 8;
const AREA = SIDE * SIDE;
/** Among the coefficients, a word with this high byte counts zeros. With a count of none, it ends the square. */
const RUN = 0xff;

/** The place in a square of each coefficient, in the order in which they are stored: to and fro along the diagonals. */
const ZIGZAG = Array.from({ length: AREA }, (_, place) => place).sort((a, b) => {
  const diagonalOf = (place: number): number => Math.floor(place / SIDE) + (place % SIDE);
  return diagonalOf(a) - diagonalOf(b) || (diagonalOf(a) % 2 ? a - b : b - a);
});

/** By frequency, and then by place. */
const BASIS = Float32Array.from({ length: AREA }, (_, at) => {
  const [frequency, place] = [Math.floor(at / SIDE), at % SIDE];
  return (
    Math.cos(((2 * place + 1) * frequency * Math.PI) / (2 * SIDE)) * Math.sqrt((frequency ? 2 : 1) / SIDE)
  );
});

/** The coefficients of all lossy channels, which are read in turn. */
export class Coefficients {
  private meansRead = 0;
  private restRead = 0;

  constructor(
    private readonly means: Uint16Array,
    private readonly rest: Uint16Array,
  ) {}

  takeMeans(count: number): Uint16Array {
    this.meansRead += count;
    if (this.meansRead > this.means.length) throw new Error('a block is cut short');
    return this.means.subarray(this.meansRead - count, this.meansRead);
  }

  /** Fills a square with the sum of its waves. Most coefficients are zero, so they are added one by one. */
  readSquare(mean: number, square: Float32Array): void {
    square.fill((HALVES[mean] as number) / SIDE);
    for (let rank = 1; rank < AREA; ) {
      const word = this.rest[this.restRead++];
      if (word === undefined) throw new Error('a block is cut short');
      if (word >> 8 === RUN) rank += word & 255 || AREA;
      else addWave(square, ZIGZAG[rank++] as number, HALVES[word] as number);
    }
  }
}

function addWave(square: Float32Array, place: number, amplitude: number): void {
  const [down, across] = [place - (place % SIDE), SIDE * (place % SIDE)];
  for (let y = 0; y < SIDE; y++) {
    const inRow = amplitude * (BASIS[down + y] as number);
    for (let x = 0; x < SIDE; x++)
      square[SIDE * y + x] = (square[SIDE * y + x] as number) + inRow * (BASIS[across + x] as number);
  }
}

/** From luma and two differences to red, green and blue, by Rec. 709. */
function toColors([reds, greens, blues]: [Float32Array, Float32Array, Float32Array]): void {
  for (let at = 0; at < AREA; at++) {
    const luma = reds[at] as number;
    const blueness = greens[at] as number;
    const redness = blues[at] as number;
    reds[at] = luma + 1.5747 * redness;
    greens[at] = luma - 0.1873 * blueness - 0.4682 * redness;
    blues[at] = luma + 1.8556 * blueness;
  }
}

/** Values are stored with a gamma up to 1, and as logarithms from there. */
function toLinear(stored: number): number {
  const size = Math.abs(stored);
  return Math.sign(stored) * (size <= 1 ? size ** 2.2 : Math.exp(2.2 * (size - 1)));
}

/** One channel, or red, green and blue together. */
export async function decodeCosines(
  coefficients: Coefficients,
  channelCount: number,
  isLinear: boolean,
  { width, height, pace }: Block,
): Promise<Float32Array[]> {
  const [columns, rows] = [Math.ceil(width / SIDE), Math.ceil(height / SIDE)];
  const means = coefficients.takeMeans(channelCount * columns * rows);
  const planes = Array.from({ length: channelCount }, () => new Float32Array(width * height));
  const squares = planes.map(() => new Float32Array(AREA));
  const copy = (square: Float32Array, plane: Float32Array, left: number, top: number): void => {
    for (let y = 0; y < Math.min(SIDE, height - top); y++) {
      for (let x = 0; x < Math.min(SIDE, width - left); x++) {
        const stored = square[SIDE * y + x] as number;
        plane[(top + y) * width + left + x] = isLinear ? stored : toLinear(stored);
      }
    }
  };
  for (let index = 0; index < columns * rows; index++) {
    for (const [channel, square] of squares.entries())
      coefficients.readSquare(means[channel * columns * rows + index] as number, square);
    if (channelCount === 3) toColors(squares as Parameters<typeof toColors>[0]);
    for (const [channel, square] of squares.entries())
      copy(
        square,
        planes[channel] as Float32Array,
        SIDE * (index % columns),
        SIDE * Math.floor(index / columns),
      );
    if (index % SIDE === 0) await pace(index / (columns * rows));
  }
  return planes;
}
