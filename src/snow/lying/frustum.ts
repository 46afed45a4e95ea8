import type { Box } from './box.ts';

/** Tells whether any of a box may be between the four sides of a view (Gribb & Hartmann 2001). */
export function frustumOf(clipFromWorld: ArrayLike<number>): (box: Box) => boolean {
  const planeOf = (row: number, sign: number): Record<'x' | 'y' | 'z' | 'w', number> => {
    const at = (column: number): number =>
      (clipFromWorld[4 * column + 3] as number) + sign * (clipFromWorld[4 * column + row] as number);
    return { x: at(0), y: at(1), z: at(2), w: at(3) };
  };
  const planes = [planeOf(0, 1), planeOf(0, -1), planeOf(1, 1), planeOf(1, -1)];
  return (box) =>
    planes.every(
      ({ x, y, z, w }) =>
        x * (x > 0 ? box.maxX : box.minX) +
          y * (y > 0 ? box.maxY : box.minY) +
          z * (z > 0 ? box.maxZ : box.minZ) +
          w >=
        0,
    );
}
