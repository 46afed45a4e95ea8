// Chooses the terrain's patches: a quadtree that splits toward the eye. See wgsl/ground/mesh.wgsl.
import { boxInside } from '../../core/camera/view.ts';
import type { Vec3 } from '../../core/math.ts';
import { TEXEL_METRES } from '../../core/place.ts';
import { HORIZON } from './clipmap.ts';

/** A patch is used from this many of its own sides away. Below 2 the morph could not finish in time. */
const RANGE_IN_SIDES = 2;

/** The most that drifts are taken to add to the snowpack, in metres. */
export const TALLEST_DRIFT = 1;

interface Patch {
  /** The corner and the side, in metres. */
  x: number;
  z: number;
  side: number;
  /** From the eye to its nearest point. */
  range: number;
  /** The ranges at which its morph starts and is complete. */
  morph: [number, number];
}

export interface Land {
  /** Changes when the bare heights do. */
  readonly version: number;
  bareAt(x: number, z: number): number;
  depthAt(x: number, z: number): number;
  readonly snowpack: { readonly deepest: number; readonly gales?: { readonly tallest: number } };
  /** No slope is steeper than this. */
  readonly steepest: number;
  /** The lowest and the highest that bare ground can be. */
  readonly bounds: [number, number];
}

export interface Viewpoint {
  eye: Vec3;
  /** The least distance for choosing a level of detail, in metres: anything nearer counts as this far. */
  nearest: number;
  /** The inward normals of the frustum's sides, which pass through the eye. */
  planes: Vec3[];
}

/** A frame asks for a few hundred. */
const MOST_KNOWN_HEIGHTS = 8192;

/**
 * Caches the bare heights at the middles of patches. Each takes eleven octaves of noise, and most recur in
 * the next frame.
 */
export class KnownHeights {
  private readonly byXThenZ = new Map<number, Map<number, number>>();
  private count = 0;
  private landVersion = 0;

  bareAt(land: Land, x: number, z: number): number {
    if (this.landVersion !== land.version || this.count > MOST_KNOWN_HEIGHTS) {
      this.byXThenZ.clear();
      this.count = 0;
      this.landVersion = land.version;
    }
    const column = this.byXThenZ.get(x) ?? new Map<number, number>();
    const known = column.get(z);
    if (known !== undefined) return known;
    const height = land.bareAt(x, z);
    this.byXThenZ.set(x, column.set(z, height));
    this.count++;
    return height;
  }
}

/** Cells between the eye and the end of a patch's morph. */
export const reachOf = (cells: number): number => 2 * RANGE_IN_SIDES * cells;

/** The patches in view, nearest first, so that the depth test spares the shading of hidden ones. */
export function selectPatches(
  land: Land,
  heights: KnownHeights,
  { eye, nearest, planes }: Viewpoint,
  cells: number,
): Patch[] {
  const finest = cells * TEXEL_METRES;
  const { steepest } = land;
  const snowDepth = land.snowpack.deepest + TALLEST_DRIFT + (land.snowpack.gales?.tallest ?? 0);
  const [lowest, highest] = land.bounds;
  const found: Patch[] = [];

  const inView = (x: number, z: number, half: number): boolean => {
    const middle = heights.bareAt(land, x + half, z + half) + land.depthAt(x + half, z + half);
    const leeway = steepest * half + snowDepth;
    const low = Math.max(middle - leeway, lowest);
    const high = Math.min(middle + leeway, highest + 2 * snowDepth);
    return boxInside(
      planes,
      [x + half - eye[0], (low + high) / 2 - eye[1], z + half - eye[2]],
      [half, (high - low) / 2, half],
    );
  };

  const visit = (x: number, z: number, side: number): void => {
    const half = side / 2;
    const across = Math.max(Math.abs(x + half - eye[0]), Math.abs(z + half - eye[2])) - half;
    if (across > HORIZON || !inView(x, z, half)) return;
    const range = Math.max(across, nearest);
    // Sides halve, so this is `side === finest` with room for rounding.
    const isFinest = side < 1.5 * finest;
    if (isFinest || range >= RANGE_IN_SIDES * side) {
      found.push({ x, z, side, range, morph: [(RANGE_IN_SIDES + 1) * side, 2 * RANGE_IN_SIDES * side] });
      return;
    }
    for (const dz of [0, half]) for (const dx of [0, half]) visit(x + dx, z + dz, half);
  };

  // The four roots meet at the grid corner nearest the eye, and are large enough to reach the horizon from it.
  const root = finest * 2 ** Math.ceil(Math.log2((2 * HORIZON) / finest));
  const [rootX, rootZ] = [Math.round(eye[0] / root), Math.round(eye[2] / root)];
  for (const z of [rootZ - 1, rootZ]) for (const x of [rootX - 1, rootX]) visit(x * root, z * root, root);
  return found.sort((a, b) => a.range - b.range);
}
