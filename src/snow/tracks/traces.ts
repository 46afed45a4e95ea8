import STEPS_PER_METRE from 'wgsl-const:tracks/tiles/STEPS_PER_METRE';
import strokeLayout from 'wgsl-struct:tracks/strokes/Stroke';
import jobLayout from 'wgsl-struct:tracks/strokes/TileJob';
import tileLayout from 'wgsl-struct:tracks/tiles/TraceTile';
import refillLayout from 'wgsl-struct:tracks/traces/Refill';
import { SnowError } from '../../core/error.ts';
import { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import type { Shader } from '../../core/gpu/reflection.ts';
import { StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { type Spell, shareAt } from '../../core/spell.ts';
import type { Stroke } from '../../core/terrain.ts';
import type { Area } from '../../core/window.ts';
import { Brush } from './brush.ts';
import { SavedTraces } from './saved-traces.ts';
import { Slump } from './slump.ts';
import {
  areaOfStroke,
  areaOfTile,
  blocksUnder,
  cellsUnder,
  isLoose,
  PRESSED_BLOCK_SIDE,
  rimWidthOf,
  TILE_BYTES,
  TILE_METRES,
  type Tile,
  TileTable,
} from './tiles.ts';

/** The deepest cut that a texel's 16 bits hold, in steps. This much refill clears any tile. */
const MOST_STEPS = 0xffff;
/** Pairs of a stroke and a tile in one dispatch. It is at most the capacity in tiles, so a batch evicts none of its own. */
const BATCH_CAPACITY = 4096;
/** Metres by which traces fill for each kilogram that blows across a metre of them. */
const FILL_BY_DRIFT = 0.004;
/** Traces look different each time that they have filled by this many metres. */
export const VISIBLE_REFILL = 0.002;

/** Everything pressed into the snow, anywhere in the world. */
export class Traces {
  readonly bindings: Bindings;
  /** Metres by which traces have filled since the start. Tiles note it when written, so refill costs nothing. */
  refilled = 0;
  /** Called with each area whose traces were rewritten. */
  onChange: (area: Area) => void = () => {};
  private readonly table: TileTable;
  readonly brush: Brush;
  readonly saved: SavedTraces;
  private readonly texels: GPUBuffer;
  private readonly refill: StructBuffer;
  private readonly tiles: StructBuffer;
  private readonly jobs: StructBuffer;
  private readonly strokes: StructBuffer;
  private readonly buckets: GPUBuffer;
  private pending: Stroke[] = [];
  /** Metres that have fallen from local showers, and have not yet been applied to the tiles under them. */
  private showered = 0;

  private constructor(
    private readonly gpu: Gpu,
    private readonly kernel: Kernel,
    private readonly slump: Slump,
    capacity: number,
  ) {
    // A power of two, since the shader masks the hash; and enough to keep the table at most half full.
    const bucketCount = 2 ** Math.ceil(Math.log2(2 * capacity));
    this.table = new TileTable(capacity, bucketCount);
    this.brush = new Brush(gpu);
    this.refill = uniforms(gpu, refillLayout);
    this.tiles = new StructBuffer(gpu, tileLayout, capacity);
    this.jobs = new StructBuffer(gpu, jobLayout, BATCH_CAPACITY);
    this.strokes = new StructBuffer(gpu, strokeLayout, BATCH_CAPACITY);
    this.buckets = gpu.buffer('Traces.buckets', this.table.bucketCount * Uint32Array.BYTES_PER_ELEMENT);
    this.texels = gpu.buffer('Traces.texels', capacity * TILE_BYTES);
    this.saved = new SavedTraces(this.texels);
    this.bindings = {
      refill: this.refill.buffer,
      traceTiles: this.tiles.buffer,
      traceBuckets: this.buckets,
      traceTexels: this.texels,
      tileJobs: this.jobs.buffer,
      strokes: this.strokes.buffer,
    };
  }

  /** `capacity` is in tiles. The shader presses with wgsl/tracks/strokes.wgsl, and knows how deep the snow is. */
  static async create(gpu: Gpu, capacity: number, pressShader: Shader): Promise<Traces> {
    return new Traces(gpu, await Kernel.compile(gpu, pressShader), new Slump(gpu), capacity);
  }

  /** Whether `advance` has strokes to press, or walls to slump. */
  get isBusy(): boolean {
    return this.pending.length > 0 || this.slump.isBusy;
  }

  /** `refilled`, in the whole steps that shaders count. */
  private get steps(): number {
    return Math.floor(this.refilled * STEPS_PER_METRE);
  }

  /** The areas near a place that still held a trace when the refill stood at `since` metres. */
  *areasAlive(x: number, z: number, reach: number, since: number): Generator<Area> {
    for (const tile of this.table.near(x, z, reach)) {
      if (tile.goneAt > since * STEPS_PER_METRE) yield areaOfTile(tile);
    }
  }

  /** Queues a stroke for the next step. */
  press(stroke: Stroke): void {
    let tiles = 0;
    for (const _ of cellsUnder(stroke)) {
      tiles++;
      if (tiles <= this.table.capacity) continue;
      const area = Math.round(this.table.capacity * TILE_METRES ** 2).toLocaleString('en-US');
      throw new SnowError(
        'limit',
        `This press touches more than the ${area} m² that traces can hold. Make it shorter or narrower.`,
      );
    }
    if (stroke.depth > 0) this.pending.push(stroke);
  }

  clear(): void {
    this.pending = [];
    this.table.clear();
    this.saved.clear();
    this.slump.clear();
    this.gpu.submit((encoder) => encoder.clearBuffer(this.buckets));
  }

  /** Takes over from the traces of an earlier scene, by way of their copy in main memory. */
  resume({ table, saved, pending, refilled }: Traces): void {
    this.refilled = refilled;
    this.pending = [...saved.strokes, ...pending];
    for (const old of table.all) {
      const copy = saved.tiles.get(old);
      if (!copy) continue;
      // Showers move a tile's `refilledAt` back without touching its texels.
      const refilledAt = Math.min(old.refilledAt, copy.refilledAt);
      const { tile } = this.table.touch(old.cell);
      tile.refilledAt = refilledAt;
      tile.goneAt = old.goneAt;
      this.gpu.device.queue.writeBuffer(this.texels, tile.slot * TILE_BYTES, copy.texels);
      this.uploadChain(this.table.bucketOf(tile));
      this.saved.tiles.set(tile, copy);
    }
  }

  /** Fills traces by so many metres everywhere, and by the snow that has fallen or blown on them. */
  fill(metres: number, { depth, blown, showers }: Spell): void {
    const isEverywhere = showers.length === 0;
    this.refilled += metres + FILL_BY_DRIFT * blown + (isEverywhere ? depth : 0);
    if (!isEverywhere) this.showered += depth;
    if (this.showered < VISIBLE_REFILL) return;
    // Showers fill each tile by its own amount, which is done by backdating it.
    for (const tile of this.table.all) {
      const [x, z] = tile.cell;
      const share = shareAt(showers, (x + 0.5) * TILE_METRES, (z + 0.5) * TILE_METRES);
      const steps = Math.min(
        Math.round(share * this.showered * STEPS_PER_METRE),
        MOST_STEPS - this.refillOf(tile),
      );
      tile.refilledAt -= steps;
      this.tiles.set(tile.slot, { refilledAt: tile.refilledAt });
    }
    this.tiles.upload(0, this.tiles.capacity);
    this.showered = 0;
  }

  /** Presses the queued strokes and slumps their walls. `snow` binds what the press shader reads the snow's depth from. */
  advance(frame: Frame, snow: Bindings): void {
    this.refill.write({ total: this.steps });
    let batch = new Map<Tile, Stroke[]>();
    let pairs = 0;
    for (const stroke of this.pending.splice(0)) {
      for (const cell of cellsUnder(stroke)) {
        if (pairs === BATCH_CAPACITY) {
          // The job buffers hold one batch, so a full one goes ahead of the frame.
          this.gpu.submit((encoder) => this.apply(new Frame(encoder, 0, frame.time), batch, snow));
          batch = new Map();
          pairs = 0;
        }
        const { tile, evicted } = this.table.touch(cell);
        if (evicted) this.drop(evicted);
        if (isLoose(stroke)) this.slump.loosen(tile, stroke.depth, frame.time);
        const strokes = batch.get(tile);
        if (strokes) strokes.push(stroke);
        else batch.set(tile, [stroke]);
        pairs++;
      }
      this.saved.note(stroke);
      this.onChange(areaOfStroke(stroke));
    }
    if (batch.size > 0) this.apply(frame, batch, snow);
    for (const tile of this.slump.advance(frame, this.bindings, (loose) => this.refillOf(loose))) {
      this.saved.changed.add(tile);
      this.onChange(areaOfTile(tile));
    }
  }

  private refillOf({ refilledAt }: Tile): number {
    return Math.min(this.steps - refilledAt, MOST_STEPS);
  }

  private drop(tile: Tile): void {
    this.slump.forget(tile);
    this.saved.changed.delete(tile);
    this.uploadChain(this.table.bucketOf(tile));
    this.onChange(areaOfTile(tile));
  }

  private apply(frame: Frame, batch: Map<Tile, Stroke[]>, snow: Bindings): void {
    const { steps } = this;
    let jobCount = 0;
    let strokeCount = 0;
    for (const [tile, strokes] of batch) {
      const { cell, slot } = tile;
      this.jobs.set(jobCount++, {
        cell,
        slot,
        refill: this.refillOf(tile),
        firstStroke: strokeCount,
        strokeCount: strokes.length,
        blocks: blocksUnder(tile, strokes),
      });
      const { minX, minZ } = areaOfTile(tile);
      for (const stroke of strokes) {
        const { from, to, radius, depth, roundness } = stroke;
        const ends = { start: [from[0] - minX, from[1] - minZ], end: [to[0] - minX, to[1] - minZ] };
        this.strokes.set(strokeCount++, {
          ...ends,
          ...this.brush.fieldsOf(stroke),
          radius,
          depth,
          roundness,
          rimWidth: rimWidthOf(stroke),
        });
        tile.goneAt = Math.max(tile.goneAt, steps + depth * STEPS_PER_METRE);
      }
      tile.refilledAt = steps;
      this.saved.changed.add(tile);
      this.uploadChain(this.table.bucketOf(tile));
    }
    this.jobs.upload(0, jobCount);
    this.strokes.upload(0, strokeCount);
    frame.compute('press', (pass) =>
      this.kernel.run(
        pass,
        { ...snow, ...this.bindings, ...this.brush.bindings },
        PRESSED_BLOCK_SIDE ** 2,
        jobCount,
      ),
    );
  }

  /** Rewrites one bucket of the GPU's hash table as a linked list. A link is a slot plus 1, and 0 ends the list. */
  private uploadChain(bucket: number): void {
    let next = 0;
    for (const { cell, slot, refilledAt } of this.table.chainOf(bucket)) {
      this.tiles.write({ cell, next, refilledAt }, slot);
      next = slot + 1;
    }
    this.gpu.device.queue.writeBuffer(
      this.buckets,
      bucket * Uint32Array.BYTES_PER_ELEMENT,
      Uint32Array.of(next),
    );
  }
}
