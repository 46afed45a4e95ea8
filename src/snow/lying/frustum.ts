import type { Box } from './box.ts';

/** [x, y, z, w]: a point is inside where x, y and z times its coordinates, plus w, is not negative. */
export type Plane = readonly [number, number, number, number];

/** The four sides of a view (Gribb & Hartmann 2001). The matrix is 16 numbers, by columns. */
export function sidesOf(clipFromWorld: ArrayLike<number>): Plane[] {
  const planeOf = (row: number, sign: number): Plane => {
    const at = (column: number): number =>
      (clipFromWorld[4 * column + 3] as number) + sign * (clipFromWorld[4 * column + row] as number);
    return [at(0), at(1), at(2), at(3)];
  };
  return [planeOf(0, 1), planeOf(0, -1), planeOf(1, 1), planeOf(1, -1)];
}

/** Whether any of a box may be inside all the planes. */
export const isInside = (planes: Plane[], box: Box): boolean =>
  planes.every(
    ([x, y, z, w]) =>
      x * (x > 0 ? box.maxX : box.minX) +
        y * (y > 0 ? box.maxY : box.minY) +
        z * (z > 0 ? box.maxZ : box.minZ) +
        w >=
      0,
  );
