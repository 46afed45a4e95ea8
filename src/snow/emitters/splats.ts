import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { blamePicture, type Holding, hold } from '../../core/gpu/holdings.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import type { Settings } from '../../core/settings.ts';

/** Drawing one particle as a quad costs about as much as this many pixels of a full-screen pass. */
const PIXELS_PER_PARTICLE = 20;
/** Two words for each of two pixels: see wgsl/emitters/glow.wgsl and wgsl/flakes/splat.wgsl. */
const PAIR_BYTES = 16;

/** The buffer that small particles are splatted into, while there may be enough of them to be worth a pass. */
export class ParticleSplats {
  private readonly held: Holding<{ buffer: GPUBuffer; inUse: boolean }>;

  constructor(gpu: Gpu, canSplat: (settings: Settings) => boolean) {
    this.held = hold(gpu, {
      shape: (settings) => {
        const pixels = settings.size[0] * settings.size[1];
        const capacity = settings.options.emitters.reduce((sum, emitter) => sum + emitter.capacity, 0);
        return [canSplat(settings) && capacity * PIXELS_PER_PARTICLE >= pixels ? pixels : 0];
      },
      allocate: ([pixels]) => ({
        buffer: gpu.buffer('ParticleSplats', PAIR_BYTES * Math.max(Math.ceil(pixels / 2), 1)),
        inUse: pixels > 0,
      }),
      blame: blamePicture,
    });
  }

  get inUse(): boolean {
    return this.held.parts.inUse;
  }

  /** The buffer under each name that shaders know it by. These override the flakes' bindings of the same names. */
  get bindings(): Bindings {
    const { buffer } = this.held.parts;
    return { splats: buffer, litSplats: buffer, glows: buffer, glowPairs: buffer };
  }

  clear({ encoder }: Frame): void {
    if (this.inUse) encoder.clearBuffer(this.held.parts.buffer);
  }
}
