// Which tiles of the sparse trace texture exist, and which a stroke touches.
import PRESSED_BLOCK_SIDE from 'wgsl-const:tracks/strokes/BLOCK_SIDE';
import TILE_SIDE from 'wgsl-const:tracks/tiles/TILE_SIDE';
import { clamp, hashCell, type Vec2 } from '../../core/math.ts';
import { TEXEL_METRES } from '../../core/place.ts';
import { REPOSE } from '../../core/science/snowpack.ts';
import type { Press, Stroke } from '../../core/terrain.ts';
import type { Area } from '../../core/window.ts';

export { PRESSED_BLOCK_SIDE, TILE_SIDE };
export const TILE_METRES = TILE_SIDE * TEXEL_METRES;
export const TILE_BYTES = TILE_SIDE ** 2 * Uint32Array.BYTES_PER_ELEMENT;

export interface Tile {
  /** In tiles from the origin. */
  cell: Vec2;
  /** Its index in the GPU's buffers. */
  slot: number;
  /** The total refill, in steps, when it was last written. */
  refilledAt: number;
  /** The total refill at which nothing of it will be left. */
  goneAt: number;
}

/** A rim is this share of its stroke's radius wide, within a range of metres. */
const RIM_OVER_RADIUS = 0.6;
const RIM_WIDTHS = [3 * TEXEL_METRES, 0.6] as const;
/** The share of a slumped wall's width that is taken to lie outside its stroke's radius. */
const SLUMP_OUTSIDE = 0.6;

/** How far beyond its radius a stroke heaps snow, in metres. */
export const rimWidthOf = ({ radius }: Press): number =>
  clamp(RIM_OVER_RADIUS * radius, RIM_WIDTHS[0], RIM_WIDTHS[1]);

/** Tyres, the ball and other objects pack their walls. Any other stroke leaves them loose, to slump. */
export const isLoose = ({ rolled, roundness, isStamp }: Stroke): boolean =>
  rolled === undefined && roundness === 0 && !isStamp;

/** How far from its line a stroke changes the snow, once it has slumped. */
function reachOf(stroke: Stroke): number {
  const slumped = isLoose(stroke) ? (SLUMP_OUTSIDE * stroke.depth) / REPOSE : 0;
  return stroke.radius + Math.max(rimWidthOf(stroke), slumped);
}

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
  /** The x of the stroke's line where it is nearest to some z. One that runs along x has no single such place. */
  const xAt = (z: number, ifAlongX: number): number => {
    if (from[1] === to[1]) return ifAlongX;
    return from[0] + (to[0] - from[0]) * clamp((z - from[1]) / (to[1] - from[1]), 0, 1);
  };
  for (let row = Math.floor(minZ / TILE_METRES); row * TILE_METRES <= maxZ; row++) {
    const ends = [xAt(row * TILE_METRES - reach, from[0]), xAt((row + 1) * TILE_METRES + reach, to[0])];
    const minX = Math.min(...ends) - reach;
    const maxX = Math.max(...ends) + reach;
    for (let column = Math.floor(minX / TILE_METRES); column * TILE_METRES <= maxX; column++) {
      yield [column, row];
    }
  }
}

const BLOCKS_ACROSS = TILE_SIDE / PRESSED_BLOCK_SIDE;

function distanceToStroke({ from, to }: Stroke, x: number, z: number): number {
  const alongX = to[0] - from[0];
  const alongZ = to[1] - from[1];
  const offX = x - from[0];
  const offZ = z - from[1];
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
    const x = minX + middleOf(bit % BLOCKS_ACROSS);
    const z = minZ + middleOf(Math.floor(bit / BLOCKS_ACROSS));
    const reaches = (stroke: Stroke): boolean =>
      distanceToStroke(stroke, x, z) < stroke.radius + rimWidthOf(stroke) + Math.SQRT2 * half;
    if (strokes.some(reaches)) blocks |= 1 << bit;
  }
  return blocks;
}

/** Tiles along a side of a region. Regions are a coarse index, for finding the tiles near a place. */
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
      const region = this.regions.get(regionKey(tile)) ?? new Set<Tile>();
      region.add(tile);
      this.regions.set(regionKey(tile), region);
    }
    // A map keeps the order of insertion, so this moves the tile to the end.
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
    region?.delete(oldest);
    if (region?.size === 0) this.regions.delete(regionKey(oldest));
    return oldest;
  }
}
