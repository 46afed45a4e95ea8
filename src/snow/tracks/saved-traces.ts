import type { Copy, Perishable } from '../../core/gpu/backup.ts';
import type { Stroke } from '../../core/terrain.ts';
import { TILE_BYTES, type Tile } from './tiles.ts';

/** Past this many strokes that no copy holds yet, the oldest are let go. */
const MOST_STROKES = 20_000;

interface SavedTile {
  texels: ArrayBuffer;
  refilledAt: number;
}

/** The traces' copy in main memory, and the strokes that it lacks. Pressing those again cuts no deeper. */
export class SavedTraces implements Perishable {
  readonly tiles = new WeakMap<Tile, SavedTile>();
  readonly strokes = new Set<Stroke>();
  readonly changed = new Set<Tile>();

  constructor(private readonly texels: GPUBuffer) {}

  get unsaved(): boolean {
    return this.changed.size > 0;
  }

  note(stroke: Stroke): void {
    const [oldest] = this.strokes.add(stroke);
    if (oldest && this.strokes.size > MOST_STROKES) this.strokes.delete(oldest);
  }

  clear(): void {
    this.strokes.clear();
    this.changed.clear();
  }

  copies(room: number): Copy[] {
    const batch = [...this.changed].slice(0, room / TILE_BYTES);
    for (const tile of batch) this.changed.delete(tile);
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
