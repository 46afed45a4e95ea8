import bakeShader from 'wgsl:ground/bake_floor';
import windowLayout from 'wgsl-struct:ground/floor/FloorWindow';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { add, type Vec3 } from '../../core/math.ts';
import { placeOf, UNITS_PER_METRE } from '../../core/place.ts';
import type { Company } from '../../core/settings.ts';

/** As in wgsl/ground/floor.wgsl. */
const SIDE = 128;
/** The map moves in jumps of this many samples, and is that much wider than the volume on each side. */
const JUMP = 8;

/** The box of air over the floor. Its centre is `lead` from its `origin`. */
export interface Air {
  readonly origin: Vec3;
  readonly lead: Vec3;
  readonly size: Vec3;
}

/** The map of the snow's height that flakes land on. */
export class Floor {
  readonly bindings: Bindings;
  private readonly window: StructBuffer;
  private baked = '';

  private constructor(
    gpu: Gpu,
    private readonly kernel: Kernel,
  ) {
    this.window = uniforms(gpu, windowLayout);
    const floorHeights = gpu.buffer('Floor.heights', SIDE ** 2 * Float32Array.BYTES_PER_ELEMENT);
    this.bindings = { floorWindow: this.window.buffer, floorHeights };
  }

  static async create(gpu: Gpu, company: Company): Promise<Floor> {
    return new Floor(gpu, await Kernel.compile(gpu, bakeShader, company));
  }

  /** `edition` changes whenever the snow's height in `sources` has. */
  follow(frame: Frame, { origin, lead, size }: Air, sources: Bindings, edition: string): void {
    const spacing = Math.ceil((Math.max(size[0], size[2]) * UNITS_PER_METRE) / (SIDE - 2 * JUMP));
    const cornerOf = (center: number): number =>
      (Math.round(placeOf(center) / spacing / JUMP) * JUMP - SIDE / 2) * spacing;
    const center = add(origin, lead);
    const [x, z] = [cornerOf(center[0]), cornerOf(center[2])];
    this.window.write({
      corner: [x, z],
      cornerFromOrigin: [x / UNITS_PER_METRE - origin[0], z / UNITS_PER_METRE - origin[2]],
      spacing,
      samplesPerMetre: UNITS_PER_METRE / spacing,
      originHeight: origin[1],
    });

    const wanted = String([x, z, spacing, edition]);
    if (wanted === this.baked) return;
    this.baked = wanted;
    frame.compute('floor', (pass) => this.kernel.run(pass, { ...sources, ...this.bindings }, SIDE, SIDE));
  }
}
