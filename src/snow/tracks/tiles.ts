// Which tiles of the sparse trace texture exist, and which a stroke touches.
import { clamp, hashCell, type Vec2 } from '../../core/math.ts';
import { TEXEL_METRES } from '../../core/place.ts';
import { REPOSE } from '../../core/science/snowpack.ts';
import type { Press, Stroke } from '../../core/terrain.ts';
import type { Area } from '../../core/window.ts';

export const TILE_SIDE = 32;
export const TILE_METRES = TILE_SIDE * TEXEL_METRES;
export const TILE_BYTES = TILE_SIDE ** 2 * Uint32Array.BYTES_PER_ELEMENT;

export interface Tile {
  cell: Vec2;
  slot: number;
  /** The refill, in steps, when it was last written, and at which nothing of it will be left. */
  refilledAt: number;
  goneAt: number;
}

/** How far beyond its radius a stroke heaps snow, in metres. */
export const rimWidthOf = ({ radius }: Press): number => clamp(0.6 * radius, 3 * TEXEL_METRES, 0.6);

/** Tyres, the ball and other objects pack their walls. Any other stroke leaves them loose, to slump. */
export const isLoose = ({ rolled, roundness, isStamp }: Stroke): boolean =>
  rolled === undefined && roundness === 0 && !isStamp;

/** How far from its line a stroke changes the snow, once it has slumped. */
const reachOf = (stroke: Stroke): number =>
  stroke.radius + Math.max(rimWidthOf(stroke), isLoose(stroke) ? (0.6 * stroke.depth) / REPOSE : 0);

export function areaOfTile({ cell: [x, z] }: Tile): Area {
  return {
    minX: x * TILE_METRES,
    minZ: z * TILE_METRES,
    maxX: (x + 1) * TILE_METRES,
    maxZ: (z + 1) * TILE_METRES,
  };
}

export function areaOfStroke(stroke: Stroke): Area {
  const { from, to } = stroke;
  const reach = reachOf(stroke);
  return {
    minX: Math.min(from[0], to[0]) - reach,
    minZ: Math.min(from[1], to[1]) - reach,
    maxX: Math.max(from[0], to[0]) + reach,
    maxZ: Math.max(from[1], to[1]) + reach,
  };
}

/** The cells that a stroke may change, row by row. */
export function* cellsUnder(stroke: Stroke): Generator<Vec2> {
  const { from, to } = stroke;
  const reach = reachOf(stroke);
  const { minZ, maxZ } = areaOfStroke(stroke);
  const xAt = (z: number, otherwise: number): number =>
    from[1] === to[1]
      ? otherwise
      : from[0] + (to[0] - from[0]) * clamp((z - from[1]) / (to[1] - from[1]), 0, 1);
  for (let row = Math.floor(minZ / TILE_METRES); row * TILE_METRES <= maxZ; row++) {
    const ends = [xAt(row * TILE_METRES - reach, from[0]), xAt((row + 1) * TILE_METRES + reach, to[0])];
    const last = Math.max(...ends) + reach;
    for (
      let column = Math.floor((Math.min(...ends) - reach) / TILE_METRES);
      column * TILE_METRES <= last;
      column++
    ) {
      yield [column, row];
    }
  }
}

/** As in wgsl/tracks/strokes.wgsl. */
export const PRESSED_BLOCK_SIDE = 8;
const BLOCKS_ACROSS = TILE_SIDE / PRESSED_BLOCK_SIDE;

function distanceToStroke({ from, to }: Stroke, x: number, z: number): number {
  const [alongX, alongZ, offX, offZ] = [to[0] - from[0], to[1] - from[1], x - from[0], z - from[1]];
  const share = clamp((offX * alongX + offZ * alongZ) / (alongX ** 2 + alongZ ** 2 || 1), 0, 1);
  return Math.hypot(offX - share * alongX, offZ - share * alongZ);
}

/** A bit for each block of a tile, row by row, in which strokes may cut or heap snow. */
export function blocksUnder(tile: Tile, strokes: Stroke[]): number {
  const { minX, minZ } = areaOfTile(tile);
  const half = ((PRESSED_BLOCK_SIDE - 1) / 2) * TEXEL_METRES;
  const middleOf = (block: number): number => block * PRESSED_BLOCK_SIDE * TEXEL_METRES + half;
  let blocks = 0;
  for (let bit = 0; bit < BLOCKS_ACROSS ** 2; bit++) {
    const [x, z] = [minX + middleOf(bit % BLOCKS_ACROSS), minZ + middleOf(Math.floor(bit / BLOCKS_ACROSS))];
    const reaches = (stroke: Stroke): boolean =>
      distanceToStroke(stroke, x, z) < stroke.radius + rimWidthOf(stroke) + Math.SQRT2 * half;
    if (strokes.some(reaches)) blocks |= 1 << bit;
  }
  return blocks;
}

/** Tiles along a side of a region. */
const REGION_SIDE = 32;
const regionKey = ({ cell }: Tile): string => String(cell.map((part) => Math.floor(part / REGION_SIDE)));

/** Hands out slots to tiles. When all are taken, the tile that was pressed longest ago gives up its own. */
export class TileTable {
  /** Oldest first. */
  private readonly byCell = new Map<string, Tile>();
  /** The tiles in each bucket of the GPU's hash table. */
  private readonly buckets = new Map<number, Set<Tile>>();
  private readonly regions = new Map<string, Set<Tile>>();

  constructor(
    readonly capacity: number,
    readonly bucketCount: number,
  ) {}

  /** The tiles within about `reach` metres of a place, at a cost that tiles elsewhere do not add to. */
  *near(x: number, z: number, reach: number): Generator<Tile> {
    const regionOf = (metres: number): number => Math.floor(metres / TILE_METRES / REGION_SIDE);
    for (let row = regionOf(z - reach); row <= regionOf(z + reach); row++) {
      for (let column = regionOf(x - reach); column <= regionOf(x + reach); column++) {
        yield* this.regions.get(String([column, row])) ?? [];
      }
    }
  }

  get all(): Iterable<Tile> {
    return this.byCell.values();
  }

  bucketOf({ cell: [x, z] }: Tile): number {
    return hashCell(x, z) % this.bucketCount;
  }

  chainOf(bucket: number): Set<Tile> {
    const chain = this.buckets.get(bucket) ?? new Set();
    this.buckets.set(bucket, chain);
    return chain;
  }

  /** The tile at a cell, now the newest, and any tile that was dropped to make room for it. */
  touch(cell: Vec2): { tile: Tile; evicted?: Tile } {
    const key = String(cell);
    let tile = this.byCell.get(key);
    let evicted: Tile | undefined;
    if (!tile) {
      evicted = this.byCell.size < this.capacity ? undefined : this.evictOldest();
      tile = { cell, slot: evicted?.slot ?? this.byCell.size, refilledAt: -Infinity, goneAt: -Infinity };
      this.chainOf(this.bucketOf(tile)).add(tile);
      this.regions.set(regionKey(tile), (this.regions.get(regionKey(tile)) ?? new Set<Tile>()).add(tile));
    }
    this.byCell.delete(key);
    this.byCell.set(key, tile);
    return { tile, evicted };
  }

  clear(): void {
    this.byCell.clear();
    this.buckets.clear();
    this.regions.clear();
  }

  private evictOldest(): Tile | undefined {
    const [oldest] = this.byCell.values();
    if (!oldest) return undefined;
    this.byCell.delete(String(oldest.cell));
    this.chainOf(this.bucketOf(oldest)).delete(oldest);
    const region = this.regions.get(regionKey(oldest));
    if (region?.delete(oldest) && region.size === 0) this.regions.delete(regionKey(oldest));
    return oldest;
  }
}
