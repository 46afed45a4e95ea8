import { mat4d } from 'wgpu-matrix';
import { clamp, type Vec2, type Vec3, wrap } from '../../core/math.ts';
import type { Area } from '../../core/window.ts';
import { type Box, gapsTo, widthOf } from './box.ts';
import { isInside } from './frustum.ts';
import { GRID_SIDE, NARROWEST_CELLS, SlidingGrid } from './grid.ts';
import type { Snowiness, Surfaces, Viewer } from './host.ts';
import { BLOCK_SIDE, footingsIn, type Sheet } from './mesher.ts';
import { MARGIN_CELLS, type Piece } from './surveyor.ts';

/** Levels of detail. Each has cells twice as wide as the one before it. */
const LEVELS = 6;
export const LEVEL_FOOTINGS = LEVELS * footingsIn(GRID_SIDE);
/** The finest cells are about this share of the snow's depth wide. */
const CELL_OVER_DEPTH = 1 / 3;
/** The range of their size, in metres. */
const FINEST_CELLS = [1 / 512, 1 / 16] as const;
/** An orthographic view spans at most so many of the finest cells. */
const CELLS_IN_SPAN = 400;
/** With fewer pixels than this in a radian, cells would be under three pixels wide, so grids have half the side. */
const SMALL_PICTURE = 300;
/** The range of shares of its reach over which a level grows out of the coat. */
const GROWING = [0.36, 0.42] as const;
/** The range over which it sinks back in. */
const FADING = [0.88, 1] as const;
/** No level takes over from the last, so that one sinks more gradually. */
const LAST_FADING = [0.5, 1] as const;
/** A `growing` range that ends before a distance of 0, so that a sheet is whole from the focus on. */
export const ALWAYS_GROWN: Vec2 = [-2, -1];

/** The side of the finest cells, in metres, for snow of some depth. It is a power of two. */
export function finestCellOf(depth: number, span = 0): number {
  const cell = Math.max(clamp(depth * CELL_OVER_DEPTH, ...FINEST_CELLS), (2 * span) / CELLS_IN_SPAN);
  return 2 ** Math.floor(Math.log2(cell));
}

/** A level's place in the store depends only on its cell size, so it stays valid when the finest size changes. */
const slotOf = (cellSize: number): number => wrap(Math.log2(cellSize), LEVELS);

/** The blanket on all that stands still: nested grids around the focus. */
export class Levels {
  /** Changes whenever any footings do. */
  version = 0;
  private readonly grids: SlidingGrid[] = [];
  /** The grids that have surfaces within their reach, from the finest. */
  private inUse: SlidingGrid[] = [];
  private finest = 0;
  /** Cells along each grid. Only `isCoarse` shrinks it, so that zooming in and out causes no new surveys. */
  private side = 0;

  /** `survey` fills a piece of the first `LEVEL_FOOTINGS` footings. */
  constructor(
    private readonly survey: (surfaces: Surfaces, piece: Piece) => void,
    private readonly longestPiece: number,
  ) {}

  /** Notes that a mesh has come to an area, or left it. */
  spoil(area: Area): void {
    // The slots are filled in no order, and `forEach` skips the empty ones.
    this.grids.forEach((grid) => {
      if (widthOf(area) >= NARROWEST_CELLS * grid.cellSize) grid.spoil(area, MARGIN_CELLS);
    });
  }

  /** Surveys what is new or stale around the focus. `bounds` holds all of the surfaces. */
  follow(
    surfaces: Surfaces,
    bounds: Box,
    { focus, span, focalPixels, isCoarse }: Viewer,
    depth: number,
  ): void {
    const [gapX, gapY, gapZ] = gapsTo(bounds, focus);
    const gap = Math.hypot(gapX, span === 0 ? gapY : 0, gapZ);
    this.finest = finestCellOf(depth, span);
    const wanted = focalPixels < SMALL_PICTURE && span === 0 ? GRID_SIDE / 2 : GRID_SIDE;
    this.side = isCoarse ? GRID_SIDE / 2 : Math.max(this.side, wanted);
    const grids = Array.from({ length: LEVELS }, (_, level) => this.gridOf(this.finest * 2 ** level));
    this.inUse = grids.filter(({ reach }) => gap < reach);
    for (const grid of this.inUse) {
      const { cellSize } = grid;
      grid.follow(focus[0], focus[2]);
      for (const kept of grid.takeStale(this.longestPiece)) {
        this.survey(surfaces, { kept, cellSize, ...storeOf(cellSize) });
        this.version++;
      }
    }
  }

  sheetsFor(bounds: Box, viewer: Viewer, { depth, drifted }: Snowiness): Sheet[] {
    const [x, y, z] = viewer.focus;
    // A track's rim can double the snow's depth.
    const boundsWithSnow = { ...bounds, maxY: bounds.maxY + 2 * depth + drifted };
    return this.inUse.map((grid) => {
      const { cellSize, reach } = grid;
      const metresOf = ([start, end]: Vec2): Vec2 => [start * reach, end * reach];
      const growing = cellSize === this.finest ? ALWAYS_GROWN : metresOf(GROWING);
      const isLast = cellSize === this.finest * 2 ** (LEVELS - 1);
      const firstCell: Vec2 = [Math.floor(x / cellSize), Math.floor(z / cellSize)];
      const values = {
        focusFromSheet: mat4d.translation([firstCell[0] * cellSize - x, -y, firstCell[1] * cellSize - z]),
        firstCell,
        ...storeOf(cellSize),
        toHome: [0, 0, 0],
        cellSize,
        growing,
        fading: metresOf(isLast ? LAST_FADING : FADING),
        depth,
        focusHeight: y,
        fadesWithHeight: Number(viewer.span === 0),
        takesTracks: 1,
      };
      return { values, blocks: blocksInView(grid, growing[0], boundsWithSnow, viewer) };
    });
  }

  private gridOf(cellSize: number): SlidingGrid {
    const slot = slotOf(cellSize);
    const held = this.grids[slot];
    const grid =
      held?.cellSize === cellSize && held.side === this.side ? held : new SlidingGrid(cellSize, this.side);
    this.grids[slot] = grid;
    return grid;
  }
}

const storeOf = (cellSize: number): Pick<Piece, 'storeSide' | 'storeStart'> => ({
  storeSide: GRID_SIDE,
  storeStart: slotOf(cellSize) * footingsIn(GRID_SIDE),
});

/** Metres from a point to a box's farthest corner. `heightWeight` is 0 to ignore height, and otherwise 1. */
const farthestIn = (box: Box, [x, y, z]: Vec3, heightWeight: number): number =>
  Math.hypot(
    Math.max(x - box.minX, box.maxX - x),
    Math.max(y - box.minY, box.maxY - y) * heightWeight,
    Math.max(z - box.minZ, box.maxZ - z),
  );

/** The blocks of a grid that may have snow in view, between `nearest` metres from the focus and its reach. */
function blocksInView(
  { cellSize, reach }: SlidingGrid,
  nearest: number,
  bounds: Box,
  viewer: Viewer,
): Vec2[] {
  const { focus, span } = viewer;
  const heightWeight = Number(span === 0);
  const side = BLOCK_SIDE * cellSize;
  const minY = span === 0 ? Math.max(bounds.minY, focus[1] - reach) : bounds.minY;
  const maxY = span === 0 ? Math.min(bounds.maxY, focus[1] + reach) : bounds.maxY;
  const firstOf = (at: number, least: number): number =>
    Math.floor(Math.max(at - reach, least - 2 * cellSize) / side);
  const blocks: Vec2[] = [];
  for (let z = firstOf(focus[2], bounds.minZ); z * side < Math.min(focus[2] + reach, bounds.maxZ); z++) {
    for (let x = firstOf(focus[0], bounds.minX); x * side < Math.min(focus[0] + reach, bounds.maxX); x++) {
      // Its vertices stand in the middle of their cells, and one at an edge may move by a cell.
      const minX = x * side - cellSize;
      const minZ = z * side - cellSize;
      const box = {
        minX,
        minY,
        minZ,
        maxX: minX + side + 3 * cellSize,
        maxY,
        maxZ: minZ + side + 3 * cellSize,
      };
      const [gapX, gapY, gapZ] = gapsTo(box, focus);
      const isInRing =
        Math.hypot(gapX, gapY * heightWeight, gapZ) < reach && farthestIn(box, focus, heightWeight) > nearest;
      if (isInRing && isInside(viewer.sides, box)) blocks.push([x * BLOCK_SIDE, z * BLOCK_SIDE]);
    }
  }
  return blocks;
}
