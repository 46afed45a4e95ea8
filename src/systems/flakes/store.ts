import chunkLayout from 'wgsl-struct:flakes/state/Chunk';
import flakeLayout from 'wgsl-struct:flakes/state/Flake';
import { SnowError } from '../../core/error.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';

/** Flakes in a full chunk: 96 MiB, which fits the default limits on a binding and on a dispatch. */
const CHUNK_CAPACITY = 2 ** 22;
/** Enough for the largest `flakes.count`. */
export const MOST_CHUNKS = 16;

export interface Chunk {
  count: number;
  /** How many of its first flakes are already in the air. */
  seeded: number;
  flakes: GPUBuffer;
  uniforms: StructBuffer;
}

/** The flakes' state, in buffers of exactly the size needed. */
export class FlakeStore {
  chunks: Chunk[] = [];
  count = 0;

  constructor(private readonly gpu: Gpu) {}

  /** Keeps the flakes that both counts share. If memory runs out, nothing changes. */
  async resize(count: number): Promise<void> {
    if (count === this.count) return;
    const chunks: Chunk[] = [];
    const fits = await this.gpu.fits(() => {
      for (let first = 0; first < count; first += CHUNK_CAPACITY) {
        chunks.push(this.chunkOf(chunks.length, Math.min(count - first, CHUNK_CAPACITY)));
      }
    });
    if (!fits) {
      this.release(chunks, this.chunks);
      const [wanted, kept] = [count, this.count].map((flakes) => flakes.toLocaleString('en-US'));
      const advice = this.count > 0 ? `The count stays at ${kept}.` : 'Ask for fewer.';
      throw new SnowError('limit', `flakes.count of ${wanted} does not fit in this GPU's memory. ${advice}`);
    }
    this.carryOver(chunks);
    this.release(this.chunks, chunks);
    this.chunks = chunks;
    this.count = count;
  }

  /** Has every flake scattered afresh. */
  unseed(): void {
    for (const chunk of this.chunks) chunk.seeded = 0;
  }

  private chunkOf(index: number, count: number): Chunk {
    const existing = this.chunks[index];
    if (existing?.count === count) return existing;
    const chunk = {
      count,
      seeded: 0,
      flakes: this.gpu.buffer('FlakeStore.flakes', count * flakeLayout.size),
      uniforms: uniforms(this.gpu, chunkLayout),
    };
    chunk.uniforms.write({ ordinal: index, firstIndex: index * CHUNK_CAPACITY });
    return chunk;
  }

  private carryOver(chunks: Chunk[]): void {
    this.gpu.submit((encoder) => {
      for (const [index, chunk] of chunks.entries()) {
        const old = this.chunks[index];
        if (!old || old === chunk) continue;
        chunk.seeded = Math.min(old.seeded, chunk.count);
        encoder.copyBufferToBuffer(old.flakes, 0, chunk.flakes, 0, chunk.seeded * flakeLayout.size);
      }
    });
  }

  private release(chunks: Chunk[], kept: Chunk[]): void {
    for (const chunk of chunks) {
      if (!kept.includes(chunk)) this.gpu.release(chunk.flakes, chunk.uniforms.buffer);
    }
  }
}
