import { add, normalize, scale, type Vec2, type Vec3 } from './math.ts';

/** The ground as the CPU knows it: without traces, drifts, or the shelter of trees. */
export interface Terrain {
  /** Changes whenever the land, the seed or the starting depth does. */
  readonly version: number;
  /** Height of the bare ground. */
  bareAt(x: number, z: number): number;
  /** Depth of the snow, in metres. */
  depthAt(x: number, z: number): number;
  /** Height of the snow. */
  surfaceAt(x: number, z: number): number;
}

/** A line pressed into the snow. Lengths are in metres. */
export interface Press {
  /** [x, z] */
  from: Vec2;
  /** [x, z] */
  to: Vec2;
  /** Half the width of the cut. */
  radius: number;
  /** Below the untouched snow; never below the ground. */
  depth: number;
}

export interface Stroke extends Press {
  /** 0 for a flat bottom, 1 for the bowl that a ball leaves. */
  roundness: number;
  /** For a tyre: the metres that it had rolled at `from`, which keeps its tread in step from stroke to stroke. */
  rolled?: number;
  /** True if it presses the underside of a host's object, and not a line. */
  isStamp?: boolean;
}

/** The normal of the snow, averaged over `reach` metres either way. */
export function normalAt(terrain: Pick<Terrain, 'surfaceAt'>, x: number, z: number, reach: number): Vec3 {
  const fall = (dx: number, dz: number): number =>
    terrain.surfaceAt(x - dx, z - dz) - terrain.surfaceAt(x + dx, z + dz);
  return normalize([fall(reach, 0), 2 * reach, fall(0, reach)]);
}

/** Where a ray first goes under the snow, if it does within `range` metres. */
export function raycast(terrain: Terrain, origin: Vec3, direction: Vec3, range: number): Vec3 | undefined {
  const pointAt = (distance: number): Vec3 => add(origin, scale(direction, distance));
  const isUnder = ([x, y, z]: Vec3): boolean => y < terrain.surfaceAt(x, z);
  // March in growing steps until a point is under the snow, and then bisect to 5 mm.
  let above = 0;
  let under = 0.1;
  while (!isUnder(pointAt(under))) {
    above = under;
    under = under * 1.05 + 0.1;
    if (above > range) return undefined;
  }
  while (under - above > 0.005) {
    const middle = (above + under) / 2;
    if (isUnder(pointAt(middle))) under = middle;
    else above = middle;
  }
  return pointAt(under);
}

/** Something round that stands on the ground. */
export interface Obstacle {
  x: number;
  z: number;
  radius: number;
}
