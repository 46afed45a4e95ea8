import MOST_CHUNKS from 'wgsl-const:flakes/bins/MOST_CHUNKS';
import chunkLayout from 'wgsl-struct:flakes/state/Chunk';
import flakeLayout from 'wgsl-struct:flakes/state/Flake';
import type { Blame, Gpu } from '../../core/gpu/gpu.ts';
import { type Holding, hold } from '../../core/gpu/holdings.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { clamp } from '../../core/math.ts';
import type { Settings } from '../../core/settings.ts';

/**
 * Flakes in a full chunk. Their readings, of 32 bytes each, just fit the default limit on a storage binding. It
 * is a whole number of stripes: see wgsl/flakes/slices.wgsl.
 */
export const CHUNK_CAPACITY = 65_528 * 64;
/** The size of the vec2u that `packCached` returns, in wgsl/flakes/cache.wgsl. */
const CACHED_BYTES = 8;

export interface Chunk {
  count: number;
  /** How many of its first flakes are already in the air. */
  seeded: number;
  flakes: GPUBuffer;
  /** Absent if they are not lit. */
  cache: GPUBuffer | undefined;
  uniforms: StructBuffer;
}

export function chunkBindings({ flakes, cache, uniforms }: Chunk): Bindings {
  return { flakes, chunk: uniforms.buffer, ...(cache && { cache }) };
}

/** The flakes' state, in buffers of exactly the size needed. A new count keeps the flakes that both counts share. */
export class FlakeStore {
  private readonly holdings: Holding<Chunk | undefined>[];
  chunks: Chunk[] = [];
  count = 0;

  constructor(
    private readonly gpu: Gpu,
    private readonly lit: boolean,
  ) {
    this.holdings = Array.from({ length: MOST_CHUNKS }, (_, ordinal) =>
      hold(gpu, {
        shape: ({ count }) => [clamp(count - ordinal * CHUNK_CAPACITY, 0, CHUNK_CAPACITY)],
        allocate: ([count]) => (count > 0 ? this.allocate(ordinal, count) : undefined),
        carry: (from, to) => {
          if (from && to) this.carry(from, to);
        },
        blame: this.blame,
      }),
    );
  }

  /** The subject and the advice of an out-of-memory error, for all memory that grows with the count. */
  readonly blame = ({ count }: Settings): Blame => {
    const advice =
      this.count > 0 ? `The count stays at ${this.count.toLocaleString('en-US')}.` : 'Ask for fewer.';
    return [`flakes.count of ${count.toLocaleString('en-US')}`, advice];
  };

  configure({ count }: Settings): void {
    this.count = count;
    this.chunks = this.holdings.flatMap(({ parts }) => parts ?? []);
  }

  /** Marks every flake as not yet seeded. */
  unseed(): void {
    for (const chunk of this.chunks) chunk.seeded = 0;
  }

  private allocate(ordinal: number, count: number): Chunk {
    const flakes = this.gpu.buffer('FlakeStore.flakes', count * flakeLayout.size);
    const cache = this.lit ? this.gpu.buffer('FlakeStore.cache', count * CACHED_BYTES) : undefined;
    const chunk = { count, seeded: 0, flakes, cache, uniforms: uniforms(this.gpu, chunkLayout) };
    chunk.uniforms.write({ ordinal, firstIndex: ordinal * CHUNK_CAPACITY });
    return chunk;
  }

  private carry(from: Chunk, to: Chunk): void {
    to.seeded = Math.min(from.seeded, to.count);
    this.gpu.submit((encoder) =>
      encoder.copyBufferToBuffer(from.flakes, 0, to.flakes, 0, to.seeded * flakeLayout.size),
    );
  }
}
