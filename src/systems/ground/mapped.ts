// Land from a heightmap. The twin of `mappedHeight` in wgsl/ground/relief.wgsl.
import type { Heightmap } from '../../core/files/forms.ts';
import { wrap } from '../../core/math.ts';

function mirrored(index: number, size: number): number {
  const within = wrap(index, 2 * size);
  return Math.min(within, 2 * size - 1 - within);
}

function monotoneCubic(valueAt: (index: number) => number, at: number): number {
  const index = Math.floor(at);
  const t = at - index;
  const [b, c] = [valueAt(index), valueAt(index + 1)];
  const rise = c - b;
  const slope = (beside: number): number => (beside * rise > 0 ? (2 * beside * rise) / (beside + rise) : 0);
  const [first, last] = [slope(b - valueAt(index - 1)), slope(valueAt(index + 2) - c)];
  return b + t * (first + t * (3 * rise - 2 * first - last + t * (first + last - 2 * rise)));
}

/** In the map's own units. */
export function mappedValue({ width, height, values, size, depth }: Heightmap, x: number, z: number): number {
  const rowAt = (row: number): number =>
    monotoneCubic(
      (column) => values[mirrored(row, height) * width + mirrored(column, width)] ?? 0,
      (x / size + 0.5) * width - 0.5,
    );
  return monotoneCubic(rowAt, (z / depth + 0.5) * height - 0.5);
}

/** The largest difference between neighbouring pixels, in the map's units for each metre. */
export function steepestStep({ width, height, values, size, depth }: Heightmap): number {
  let steepest = 0;
  for (let at = 0; at < values.length; at++) {
    const here = values[at] as number;
    const across = (at + 1) % width === 0 ? 0 : Math.abs((values[at + 1] as number) - here);
    const down = Math.abs((values[at + width] ?? here) - here);
    steepest = Math.max(steepest, (across * width) / size, (down * height) / depth);
  }
  return steepest;
}
