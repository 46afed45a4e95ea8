import GRID_SIDE from 'wgsl-const:lying/exposure/CASCADE_SIDE';
import type { Vec2 } from '../../core/math.ts';
import { type Area, BlockWindow } from '../../core/window.ts';

/** Cells along a side of a sliding grid. `OBSTACLES_SIDE` in wgsl/lying/obstacles.wgsl must be the same. */
export { GRID_SIDE };
/** The sides of the cells of exposure's cascades, in metres. The last reaches 228 m, and beyond that all is open. */
export const CASCADE_CELLS = [0.125, 0.5, 2] as const;
/** A grid slides by whole blocks of this many cells. */
const BLOCK_CELLS = 16;
/** It slides once the focus is this many cells from its middle. */
const SLACK_CELLS = 12;
/** Cells at a grid's rim that serve only as the neighbours of vertices. */
const RIM_CELLS = 2;
/** A mesh that is narrower than so many cells is left out of a grid. */
export const NARROWEST_CELLS = 2;

/** A rectangle of cells. */
export interface Cells {
  first: Vec2;
  count: Vec2;
}

/** The cells that an area touches. */
export function cellsOver({ minX, minZ, maxX, maxZ }: Area, cellSize: number): Cells {
  const first: Vec2 = [Math.floor(minX / cellSize), Math.floor(minZ / cellSize)];
  const count: Vec2 = [
    Math.floor(maxX / cellSize) - first[0] + 1,
    Math.floor(maxZ / cellSize) - first[1] + 1,
  ];
  return { first, count };
}

export const areaOfCells = ({ first, count }: Cells, cellSize: number): Area => ({
  minX: first[0] * cellSize,
  minZ: first[1] * cellSize,
  maxX: (first[0] + count[0]) * cellSize,
  maxZ: (first[1] + count[1]) * cellSize,
});

/** Joins blocks greedily into rectangles of at most `longest` blocks a side. */
export function rectanglesOf(blocks: Vec2[], longest: number): Cells[] {
  const unjoined = new Set(blocks.map(String));
  const rowOf = (x: number, z: number, width: number): string[] =>
    Array.from({ length: width }, (_, step) => String([x + step, z]));
  const rectangles: Cells[] = [];
  const rowByRow = blocks.toSorted((a, b) => a[1] - b[1] || a[0] - b[0]);
  for (const [x, z] of rowByRow) {
    if (!unjoined.has(String([x, z]))) continue;
    let width = 1;
    while (width < longest && unjoined.has(String([x + width, z]))) width++;
    let height = 0;
    while (height < longest && rowOf(x, z + height, width).every((key) => unjoined.has(key))) {
      for (const key of rowOf(x, z + height, width)) unjoined.delete(key);
      height++;
    }
    rectangles.push({ first: [x, z], count: [width, height] });
  }
  return rectangles;
}

/** A square of cells around the focus, which knows which of them must be surveyed again. Its store wraps. */
export class SlidingGrid {
  private readonly window: BlockWindow;
  /** In metres. */
  private middle: Vec2 = [Infinity, Infinity];

  /** It may use a smaller `side` than its store has, in whole pairs of blocks. */
  constructor(
    readonly cellSize: number,
    readonly side = GRID_SIDE,
  ) {
    this.window = new BlockWindow(side / BLOCK_CELLS, BLOCK_CELLS * cellSize);
  }

  /** The metres around the focus that the grid covers, wherever in its slack the focus is. */
  get reach(): number {
    return (this.side / 2 - SLACK_CELLS - RIM_CELLS) * this.cellSize;
  }

  get firstCell(): Vec2 {
    const [x, z] = this.window.firstBlock;
    return [x * BLOCK_CELLS, z * BLOCK_CELLS];
  }

  follow(x: number, z: number): void {
    const block = BLOCK_CELLS * this.cellSize;
    const followed = (middle: number, focus: number): number =>
      Math.abs(focus - middle) > SLACK_CELLS * this.cellSize ? block * Math.round(focus / block) : middle;
    this.middle = [followed(this.middle[0], x), followed(this.middle[1], z)];
    this.window.centerOn(...this.middle);
  }

  /** Marks an area as stale, so that it is surveyed again. */
  spoil(area: Area, marginCells: number): void {
    this.window.spoil(area, marginCells * this.cellSize);
  }

  spoilAll(): void {
    this.window.spoilAll();
  }

  /** The stale cells, in pieces of at most `longest` a side. They count as fresh from now on. */
  takeStale(longest: number): Cells[] {
    const blocks: Vec2[] = [];
    this.window.drain((x, z) => blocks.push([x, z]));
    return rectanglesOf(blocks, Math.floor(longest / BLOCK_CELLS)).map(({ first, count }) => ({
      first: [first[0] * BLOCK_CELLS, first[1] * BLOCK_CELLS],
      count: [count[0] * BLOCK_CELLS, count[1] * BLOCK_CELLS],
    }));
  }
}
