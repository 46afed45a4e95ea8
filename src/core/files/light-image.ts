// Samples and shrinks images of linear light.
import { clamp } from '../math.ts';
import { inSlices, type Pace } from '../pacing.ts';
import type { LightImage } from './forms.ts';

/** A sun that overflowed its format counts as this. */
const BRIGHTEST = 1e6;

/** Samples an image bilinearly at (u, v), each from 0 to 1, and adds the result to a pixel of `into`. */
export function addSample(
  { width, height, values }: LightImage,
  u: number,
  v: number,
  into: Float32Array,
  pixel: number,
): void {
  const x = clamp(u * width - 0.5, 0, width - 1);
  const y = clamp(v * height - 0.5, 0, height - 1);
  for (let corner = 0; corner < 4; corner++) {
    const isRight = corner & 1;
    const isBelow = corner & 2;
    const weight = (isRight ? x % 1 : 1 - (x % 1)) * (isBelow ? y % 1 : 1 - (y % 1));
    const column = isRight ? Math.ceil(x) : Math.floor(x);
    const row = isBelow ? Math.ceil(y) : Math.floor(y);
    const from = 3 * (row * width + column);
    for (let channel = 0; channel < 3; channel++) {
      into[3 * pixel + channel] =
        (into[3 * pixel + channel] as number) + weight * (values[from + channel] as number);
    }
  }
}

export async function halved(image: LightImage, pace: Pace): Promise<LightImage> {
  const [width, height] = [image.width >> 1, Math.max(image.height >> 1, 1)];
  const values = new Float32Array(3 * width * height);
  await inSlices(width * height, pace, (from, to) => {
    for (let at = from; at < to; at++)
      addSample(image, ((at % width) + 0.5) / width, (Math.floor(at / width) + 0.5) / height, values, at);
  });
  return { width, height, values };
}

/** Makes an image from a function of its pixels, box-filtered down to at most `longestSide`. NaN and negative light become 0. */
export async function lightImageFrom(
  [columns, rows]: readonly [number, number],
  longestSide: number,
  pace: Pace,
  at: (x: number, y: number, channel: number) => number,
): Promise<LightImage> {
  const shrink = Math.ceil(Math.max(columns, rows) / longestSide);
  const [width, height] = [Math.ceil(columns / shrink), Math.ceil(rows / shrink)];
  const values = new Float32Array(3 * width * height);
  const addRow = (y: number): void => {
    for (let x = 0; x < width * shrink; x++) {
      const first = 3 * (Math.floor(y / shrink) * width + Math.floor(x / shrink));
      for (let channel = 0; channel < 3; channel++) {
        const light = clamp(at(Math.min(x, columns - 1), Math.min(y, rows - 1), channel) || 0, 0, BRIGHTEST);
        values[first + channel] = (values[first + channel] as number) + light / shrink ** 2;
      }
    }
  };
  await inSlices(height * shrink, pace, addRow, 1);
  return { width, height, values };
}

export const lightAt = ({ width, values }: LightImage, x: number, y: number, channel: number): number =>
  values[3 * (y * width + x) + channel] as number;
