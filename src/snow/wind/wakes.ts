import bakeShader from 'wgsl:wind/bake_wakes';
import SIDE from 'wgsl-const:world/floor/FLOOR_SIDE';
import breezeLayout from 'wgsl-struct:wind/obstacles/Breeze';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { length, normalize, type Vec3, wrap } from '../../core/math.ts';

/** Metres of wind for each pair of eddies shed: a Strouhal number of 0.2, for an obstacle 2 m wide. */
const SHEDDING_LENGTH = 10;

/** The eddies behind obstacles, mapped on the samples of the flakes' floor. */
export class Wakes {
  readonly bindings: Bindings;
  private readonly breeze: StructBuffer;
  private shedding = 0;

  private constructor(
    gpu: Gpu,
    private readonly kernel: Kernel,
  ) {
    this.breeze = uniforms(gpu, breezeLayout);
    const wakes = gpu.buffer('Wakes.map', SIDE ** 2 * Uint32Array.BYTES_PER_ELEMENT);
    this.bindings = { breeze: this.breeze.buffer, wakes };
  }

  static async create(gpu: Gpu): Promise<Wakes> {
    return new Wakes(gpu, await Kernel.compile(gpu, bakeShader));
  }

  /** `surroundings` must bind the floor and the world. */
  advance(frame: Frame, wind: Vec3, surroundings: Bindings): void {
    const [downX, , downZ] = normalize(wind, [1, 0, 0]);
    this.shedding = wrap(this.shedding + (length(wind) * frame.dt) / SHEDDING_LENGTH, 1);
    this.breeze.write({ downwind: [downX, downZ], speed: length(wind), shedding: this.shedding });
    frame.compute('wakes', (pass) =>
      this.kernel.run(pass, { ...surroundings, ...this.bindings }, SIDE, SIDE),
    );
  }
}
