// DWA's lossy channels: a discrete cosine transform (DCT) of squares of 8 × 8 pixels, as in JPEG.
import { HALVES } from '../half.ts';
import type { Block } from './block.ts';

export const SIDE = 8;
const AREA = SIDE * SIDE;
/** An AC word with this high byte is a run of zeros, counted by its low byte. A count of 0 ends the square. */
const ZERO_RUN = 0xff;
/** The exponent of DWA's perceptual curve. */
const GAMMA = 2.2;
const SQUARES_AT_ONCE = 8;

/** The place in a square of each coefficient, in the order in which they are stored: to and fro along the diagonals. */
const ZIGZAG = Array.from({ length: AREA }, (_, place) => place).sort((a, b) => {
  const diagonalOf = (place: number): number => Math.floor(place / SIDE) + (place % SIDE);
  return diagonalOf(a) - diagonalOf(b) || (diagonalOf(a) % 2 ? a - b : b - a);
});

/** The orthonormal DCT basis in one dimension, indexed by `SIDE * frequency + place`. */
const BASIS = Float32Array.from({ length: AREA }, (_, at) => {
  const [frequency, place] = [Math.floor(at / SIDE), at % SIDE];
  return (
    Math.cos(((2 * place + 1) * frequency * Math.PI) / (2 * SIDE)) * Math.sqrt((frequency ? 2 : 1) / SIDE)
  );
});

/** The DCT coefficients of all lossy channels, read in turn. A square has one DC term, its mean, and 63 AC terms. */
export class Coefficients {
  private dcRead = 0;
  private acRead = 0;

  constructor(
    private readonly dcTerms: Uint16Array,
    private readonly acTerms: Uint16Array,
  ) {}

  takeDcTerms(count: number): Uint16Array {
    this.dcRead += count;
    if (this.dcRead > this.dcTerms.length) throw new Error('a block is cut short');
    return this.dcTerms.subarray(this.dcRead - count, this.dcRead);
  }

  /** Fills a square with the sum of its waves. Most coefficients are zero, so they are added one by one. */
  readSquare(mean: number, square: Float32Array): void {
    square.fill((HALVES[mean] as number) / SIDE);
    for (let rank = 1; rank < AREA; ) {
      const word = this.acTerms[this.acRead++];
      if (word === undefined) throw new Error('a block is cut short');
      if (word >> 8 === ZERO_RUN) {
        const zeros = word & 0xff;
        if (zeros === 0) return;
        rank += zeros;
      } else {
        addWave(square, ZIGZAG[rank++] as number, HALVES[word] as number);
      }
    }
  }
}

function addWave(square: Float32Array, place: number, amplitude: number): void {
  // Where the basis functions of its vertical and horizontal frequencies start.
  const down = place - (place % SIDE);
  const across = SIDE * (place % SIDE);
  for (let y = 0; y < SIDE; y++) {
    const inRow = amplitude * (BASIS[down + y] as number);
    for (let x = 0; x < SIDE; x++)
      square[SIDE * y + x] = (square[SIDE * y + x] as number) + inRow * (BASIS[across + x] as number);
  }
}

/** Converts Y′CbCr to R′G′B′ in place, by Rec. 709. */
function rgbFromYCbCr([reds, greens, blues]: [Float32Array, Float32Array, Float32Array]): void {
  for (let at = 0; at < AREA; at++) {
    const luma = reds[at] as number;
    const cb = greens[at] as number;
    const cr = blues[at] as number;
    reds[at] = luma + 1.5747 * cr;
    greens[at] = luma - 0.1873 * cb - 0.4682 * cr;
    blues[at] = luma + 1.8556 * cb;
  }
}

/** Undoes the perceptual curve, which is a gamma for magnitudes up to 1 and a logarithm above. */
function toLinear(stored: number): number {
  const magnitude = Math.abs(stored);
  const linear = magnitude <= 1 ? magnitude ** GAMMA : Math.exp(GAMMA * (magnitude - 1));
  return Math.sign(stored) * linear;
}

/** One channel, or red, green and blue together. */
export async function decodeCosines(
  coefficients: Coefficients,
  channelCount: number,
  isLinear: boolean,
  { width, height, pace }: Block,
): Promise<Float32Array[]> {
  const [columns, rows] = [Math.ceil(width / SIDE), Math.ceil(height / SIDE)];
  const dcTerms = coefficients.takeDcTerms(channelCount * columns * rows);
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
      coefficients.readSquare(dcTerms[channel * columns * rows + index] as number, square);
    if (channelCount === 3) rgbFromYCbCr(squares as Parameters<typeof rgbFromYCbCr>[0]);
    for (const [channel, square] of squares.entries())
      copy(
        square,
        planes[channel] as Float32Array,
        SIDE * (index % columns),
        SIDE * Math.floor(index / columns),
      );
    if (index % SQUARES_AT_ONCE === 0) await pace(index / (columns * rows));
  }
  return planes;
}
