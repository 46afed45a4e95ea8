import shader from 'wgsl:ground/bake_shade';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import type { StructBuffer } from '../../core/gpu/structs.ts';
import type { Vec3 } from '../../core/math.ts';

/** Texels along the map, which is wide enough to hold all the flakes that follow the camera. */
const SIDE = 64;
/** Metres along a texel. */
const TEXEL = 1.92;

/** A small map of the top of the terrain's shadow around the eye, which shades flakes and particles. */
export class TerrainShade {
  readonly bindings: Bindings;

  private constructor(
    gpu: Gpu,
    private readonly kernel: Kernel,
    private readonly world: StructBuffer,
  ) {
    const usage = GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING;
    const texture = gpu.texture('TerrainShade.map', { size: [SIDE, SIDE], format: 'rgba16float', usage });
    this.bindings = { terrainShade: texture, shadeTarget: texture, shadeSampler: gpu.linearSampler() };
  }

  static async create(gpu: Gpu, world: StructBuffer): Promise<TerrainShade> {
    return new TerrainShade(gpu, await Kernel.compile(gpu, shader), world);
  }

  /** Call once the clipmap is baked. */
  bake(frame: Frame, [x, , z]: Vec3, sources: Bindings): void {
    // Relative to the eye, and snapped to whole texels.
    const cornerOf = (eye: number): number => (Math.round(eye / TEXEL) - SIDE / 2) * TEXEL - eye;
    this.world.write({ shadeWindow: [cornerOf(x), cornerOf(z), 1 / (SIDE * TEXEL)] });
    frame.compute('terrain', (pass) => this.kernel.run(pass, { ...sources, ...this.bindings }, SIDE, SIDE));
  }
}
