// Fills the cells of a grid that have no data.
import { inSlices, type Pace } from '../pacing.ts';

/** A grid of fewer cells than this is cheap enough for more sweeps of relaxation. */
const SMALL_GRID = 2 ** 18;
const SWEEPS = { small: 40, large: 6 };

/** Halves the resolution. Each cell is the mean of the 2 × 2 under it that have data, or NaN if none has. */
async function halved(
  values: Float32Array,
  width: number,
  height: number,
  pace: Pace,
): Promise<Float32Array> {
  const [across, down] = [Math.ceil(width / 2), Math.ceil(height / 2)];
  const coarse = new Float32Array(across * down);
  const halveRow = (row: number): void => {
    for (let column = 0; column < across; column++) {
      let sum = 0;
      let count = 0;
      for (let y = 2 * row; y < Math.min(2 * row + 2, height); y++) {
        for (let x = 2 * column; x < Math.min(2 * column + 2, width); x++) {
          const value = values[y * width + x] as number;
          if (Number.isNaN(value)) continue;
          sum += value;
          count++;
        }
      }
      coarse[row * across + column] = sum / count;
    }
  };
  await inSlices(down, pace, halveRow, 1);
  return coarse;
}

/** Gauss–Seidel sweeps of Laplace's equation over the gaps. They take away the step at a gap's edge and any pit inside it. */
async function relax(values: Float32Array, gaps: Uint8Array, width: number, pace: Pace): Promise<void> {
  const sweep = (from: number, to: number): void => {
    for (let at = from; at < to; at++) {
      if (!gaps[at]) continue;
      const own = values[at] as number;
      const x = at % width;
      const sideways =
        (values[x > 0 ? at - 1 : at] as number) + (values[x < width - 1 ? at + 1 : at] as number);
      values[at] = (sideways + (values[at - width] ?? own) + (values[at + width] ?? own)) / 4;
    }
  };
  const sweeps = values.length < SMALL_GRID ? SWEEPS.small : SWEEPS.large;
  for (let done = 0; done < sweeps; done++) await inSlices(values.length, pace, sweep);
}

/** Fills the NaN cells in place from a copy at half the resolution, which is filled likewise. So they follow the nearest data smoothly. */
export async function fillGaps(
  values: Float32Array,
  width: number,
  height: number,
  pace: Pace,
): Promise<void> {
  const gaps = new Uint8Array(values.length);
  let hasGaps = false;
  await inSlices(values.length, pace, (from, to) => {
    for (let at = from; at < to; at++) {
      if (!Number.isNaN(values[at])) continue;
      gaps[at] = 1;
      hasGaps = true;
    }
  });
  if (values.length === 1 || !hasGaps) return;
  const [across, down] = [Math.ceil(width / 2), Math.ceil(height / 2)];
  const coarse = await halved(values, width, height, pace);
  await fillGaps(coarse, across, down, pace);

  // Bilinear upsampling: a cell takes 3/4 from the coarse cell over it, and 1/4 from the next nearest.
  const nextNearest = (index: number, side: number): number =>
    Math.min(Math.max((index >> 1) + (index & 1 ? 1 : -1), 0), side - 1);
  const alongRow = (row: number, x: number): number =>
    0.75 * (coarse[row * across + (x >> 1)] as number) +
    0.25 * (coarse[row * across + nextNearest(x, across)] as number);
  const fillRow = (y: number): void => {
    for (let x = 0; x < width; x++) {
      if (gaps[y * width + x])
        values[y * width + x] = 0.75 * alongRow(y >> 1, x) + 0.25 * alongRow(nextNearest(y, down), x);
    }
  };
  await inSlices(height, pace, fillRow, 1);
  await relax(values, gaps, width, pace);
}
