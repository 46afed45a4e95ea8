// Land from a heightmap. The twin of wgsl/ground/heightmap.wgsl.
import type { Heightmap } from '../../core/files/forms.ts';
import { wrap } from '../../core/math.ts';

function mirrored(index: number, size: number): number {
  if (index >= 0 && index < size) return index;
  const within = wrap(index, 2 * size);
  return Math.min(within, 2 * size - 1 - within);
}

/** The harmonic mean of two rises, or 0 at a peak or a dip, so that the curve overshoots neither. */
const slopeBetween = (a: number, b: number): number => (a * b > 0 ? (2 * a * b) / (a + b) : 0);

/** Between the middle two of four evenly spaced values. */
function monotoneCubic(a: number, b: number, c: number, d: number, t: number): number {
  const rise = c - b;
  const first = slopeBetween(b - a, rise);
  const last = slopeBetween(d - c, rise);
  return b + t * (first + t * (3 * rise - 2 * first - last + t * (first + last - 2 * rise)));
}

function alongRow({ width, height, values }: Heightmap, row: number, at: number): number {
  const start = mirrored(row, height) * width;
  const column = Math.floor(at);
  return monotoneCubic(
    values[start + mirrored(column - 1, width)] as number,
    values[start + mirrored(column, width)] as number,
    values[start + mirrored(column + 1, width)] as number,
    values[start + mirrored(column + 2, width)] as number,
    at - column,
  );
}

/** The height at a point given in metres, in the map's own units. The map is centred on the origin. */
export function mappedValue(map: Heightmap, x: number, z: number): number {
  const across = (x / map.size + 0.5) * map.width - 0.5;
  const down = (z / map.depth + 0.5) * map.height - 0.5;
  const row = Math.floor(down);
  return monotoneCubic(
    alongRow(map, row - 1, across),
    alongRow(map, row, across),
    alongRow(map, row + 1, across),
    alongRow(map, row + 2, across),
    down - row,
  );
}

/** The largest difference between neighbouring pixels, in the map's units for each metre. */
export function steepestStep({
  width,
  height,
  size,
  depth,
  largestSteps: [across, down],
}: Heightmap): number {
  return Math.max((across * width) / size, (down * height) / depth);
}
