import type { Copy, Perishable } from '../../core/gpu/backup.ts';
import type { Stroke } from '../../core/terrain.ts';
import { TILE_BYTES, type Tile } from './tiles.ts';

/** The most strokes that wait to be backed up. Beyond this, the oldest are dropped. */
const MOST_STROKES = 20_000;

interface SavedTile {
  texels: ArrayBuffer;
  refilledAt: number;
}

/**
 * A backup of the traces in main memory, and the strokes that were pressed since it was taken. Pressing a stroke twice
 * cuts no deeper, so it is safe to replay one that the backup already shows.
 */
export class SavedTraces implements Perishable {
  readonly tiles = new WeakMap<Tile, SavedTile>();
  readonly strokes = new Set<Stroke>();
  readonly changed = new Set<Tile>();

  constructor(private readonly texels: GPUBuffer) {}

  get unsaved(): boolean {
    return this.changed.size > 0;
  }

  note(stroke: Stroke): void {
    this.strokes.add(stroke);
    const [oldest] = this.strokes;
    if (oldest && this.strokes.size > MOST_STROKES) this.strokes.delete(oldest);
  }

  clear(): void {
    this.strokes.clear();
    this.changed.clear();
  }

  /** The next tiles to read back, up to `room` bytes. */
  copies(room: number): Copy[] {
    const batch = [...this.changed].slice(0, room / TILE_BYTES);
    for (const tile of batch) this.changed.delete(tile);
    // Only the batch that takes the last changed tile makes the strokes so far redundant.
    const covered = this.unsaved ? [] : [...this.strokes];
    return batch.map((tile) => {
      const { slot, refilledAt } = tile;
      const keep = (texels: ArrayBuffer): void => {
        this.tiles.set(tile, { texels, refilledAt });
        for (const stroke of covered.splice(0)) this.strokes.delete(stroke);
      };
      return { buffer: this.texels, offset: slot * TILE_BYTES, size: TILE_BYTES, keep };
    });
  }
}
