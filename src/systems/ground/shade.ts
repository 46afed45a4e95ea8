import shader from 'wgsl:ground/bake_shade';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import type { StructBuffer } from '../../core/gpu/structs.ts';
import type { Vec3 } from '../../core/math.ts';

/** Texels along the map, and metres along each: it holds all the flakes that follow the camera. */
const SIDE = 64;
const TEXEL = 1.92;

/** The top of the terrain's shadow around the eye, for what is in the air. */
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
    const cornerOf = (eye: number): number => (Math.round(eye / TEXEL) - SIDE / 2) * TEXEL - eye;
    this.world.write({ shadeWindow: [cornerOf(x), cornerOf(z), 1 / (SIDE * TEXEL)] });
    frame.compute('terrain', (pass) => this.kernel.run(pass, { ...sources, ...this.bindings }, SIDE, SIDE));
  }
}
