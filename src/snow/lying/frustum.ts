import type { Box } from './box.ts';

/** [a, b, c, d]: a point is inside where a·x + b·y + c·z + d ≥ 0. */
export type Plane = readonly [number, number, number, number];

/** The four side planes of a view frustum (Gribb & Hartmann 2001). The matrix is column-major. */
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
  planes.every(([a, b, c, d]) => {
    // The corner that is farthest toward the plane's inside.
    const x = a > 0 ? box.maxX : box.minX;
    const y = b > 0 ? box.maxY : box.minY;
    const z = c > 0 ? box.maxZ : box.minZ;
    return a * x + b * y + c * z + d >= 0;
  });
