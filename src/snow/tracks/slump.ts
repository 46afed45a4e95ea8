import slumpShader from 'wgsl:tracks/slump';
import storeShader from 'wgsl:tracks/slump_store';
import looseLayout from 'wgsl-struct:tracks/loose/LooseTile';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, compileKernels, type Kernel } from '../../core/gpu/pipeline.ts';
import { StructBuffer } from '../../core/gpu/structs.ts';
import { clamp, type Vec2 } from '../../core/math.ts';
import { TEXEL_METRES } from '../../core/place.ts';
import { REPOSE } from '../../core/science/snowpack.ts';
import { TILE_BYTES, TILE_SIDE, type Tile } from './tiles.ts';

/** Tiles that slump at once. Others wait their turn. */
const MOST_TILES = 256;
/** Seconds for which a fresh wall stands. */
const DELAY = 0.5;
const SWEEPS_A_SECOND = 40;
const MOST_SWEEPS_A_STEP = 200;
/** A wall needs this many sweeps times the square of its width in texels, clamped to the range below. */
const SWEEPS_PER_SQUARE_TEXEL = 4;
const SWEEPS_FOR_A_WALL = [20, 4000] as const;

/** The sweeps that a wall of some depth needs. Slumping is diffusion, so they grow as the square of its final width. */
function sweepsFor(depth: number): number {
  const widthInTexels = depth / (REPOSE * TEXEL_METRES);
  return clamp(SWEEPS_PER_SQUARE_TEXEL * widthInTexels ** 2, ...SWEEPS_FOR_A_WALL);
}

/** `neighbours` of `LooseTile` in wgsl/tracks/loose.wgsl. `slumping` holds the keys of the cells that slump now. */
function neighbourBitsOf([x, z]: Vec2, slumping: Set<string>): number {
  let bits = 0;
  for (let bit = 0; bit < 9; bit++) {
    const neighbour = [x + (bit % 3) - 1, z + Math.floor(bit / 3) - 1];
    if (slumping.has(String(neighbour))) bits |= 1 << bit;
  }
  return bits;
}

/** Lets walls that are steeper than the angle of repose slide down. */
export class Slump {
  /** For each tile: the time at which it starts to slump, in seconds, and the sweeps that it still needs. */
  private readonly loose = new Map<Tile, { startTime: number; sweeps: number }>();
  private readonly jobs: StructBuffer;
  private readonly bindings: Bindings;
  private readonly kernels: Deferred<Record<'slump' | 'store', Kernel>>;
  private owedSweeps = 0;

  constructor(gpu: Gpu) {
    this.kernels = backlogOf(gpu).extra(() =>
      compileKernels(gpu, { slump: slumpShader, store: storeShader }),
    );
    this.jobs = new StructBuffer(gpu, looseLayout, MOST_TILES);
    const slumped = gpu.buffer('Slump.texels', MOST_TILES * TILE_BYTES);
    this.bindings = { looseTiles: this.jobs.buffer, slumped };
  }

  get isBusy(): boolean {
    return this.loose.size > 0;
  }

  /** Notes that a wall of some depth was cut in a tile. */
  loosen(tile: Tile, depth: number, time: number): void {
    const { startTime = time + DELAY, sweeps = 0 } = this.loose.get(tile) ?? {};
    this.loose.set(tile, { startTime, sweeps: Math.max(sweeps, sweepsFor(depth)) });
  }

  forget(tile: Tile): void {
    this.loose.delete(tile);
  }

  clear(): void {
    this.loose.clear();
  }

  /** Returns the tiles that it changed. `refillOf` gives the steps by which a tile has filled since it was pressed. */
  advance(frame: Frame, traces: Bindings, refillOf: (tile: Tile) => number): Tile[] {
    this.owedSweeps = (this.owedSweeps % 1) + frame.dt * SWEEPS_A_SECOND;
    const sweeps = Math.min(Math.floor(this.owedSweeps), MOST_SWEEPS_A_STEP);
    const due = [...this.loose]
      .filter(([, { startTime }]) => sweeps > 0 && startTime <= frame.time)
      .slice(0, MOST_TILES);
    const kernels = this.kernels.value;
    if (!kernels || due.length === 0) return [];

    const cells = new Set(due.map(([{ cell }]) => String(cell)));
    for (const [index, [tile, progress]] of due.entries()) {
      const { cell, slot } = tile;
      this.jobs.set(index, { cell, slot, neighbours: neighbourBitsOf(cell, cells), refill: refillOf(tile) });
      progress.sweeps -= sweeps;
      if (progress.sweeps <= 0) this.loose.delete(tile);
    }
    this.jobs.upload(0, due.length);
    const bindings = { ...traces, ...this.bindings };
    frame.compute('slump', (pass) => {
      for (let sweep = 0; sweep < sweeps; sweep++) {
        kernels.slump.run(pass, bindings, TILE_SIDE ** 2, due.length);
        kernels.store.run(pass, bindings, TILE_SIDE ** 2, due.length);
      }
    });
    return due.map(([tile]) => tile);
  }
}
