import sprayShader from 'wgsl:flakes/spray';
import drawShader from 'wgsl:flakes/spray_draw';
import fallLayout from 'wgsl-struct:flakes/fall/Fall';
import grainLayout from 'wgsl-struct:flakes/grain/Grain';
import launchLayout from 'wgsl-struct:flakes/spray/Launch';
import nozzleLayout from 'wgsl-struct:flakes/spray/Nozzle';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel, Painter, PREMULTIPLIED_OVER } from '../../core/gpu/pipeline.ts';
import { StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { subtract, type Vec3 } from '../../core/math.ts';
import type { Company, Settings } from '../../core/settings.ts';
import type { Flakes } from './flakes.ts';
import { INDICES_PER_QUAD, quadIndices } from './indices.ts';

/** A power of two, so that the ring keeps its order when the count of launches wraps. */
const GRAINS = 4096;
const NOZZLES = 4;
/** In seconds, as in wgsl/flakes/spray_draw.wgsl. */
const LIFETIME = 1.2;
/** In 1/s: clods carry much farther than flakes. */
const DRAG = 2.4;

/** Where snow was thrown from during a step, and how. */
export interface Throw {
  nozzles: { start: Vec3; end: Vec3; velocity: Vec3 }[];
  /** From 0 to 1. */
  strength: number;
}

/** Snow thrown up by wheels. It moves and is drawn by the flakes' own functions, in their surroundings. */
export class Spray {
  private readonly own: Bindings;
  private readonly fall: StructBuffer;
  private readonly launch: StructBuffer;
  private readonly nozzles: StructBuffer;
  private readonly indices: GPUBuffer;
  /** Grains launched so far, with the fraction that is still owed. */
  private launched = 0;

  private constructor(
    gpu: Gpu,
    private readonly flakes: Flakes,
    private readonly kernel: Kernel,
    private readonly painter: Painter,
  ) {
    this.fall = uniforms(gpu, fallLayout);
    this.launch = uniforms(gpu, launchLayout);
    this.nozzles = new StructBuffer(gpu, nozzleLayout, NOZZLES);
    this.indices = gpu.bufferOf('Spray.indices', quadIndices(GRAINS), GPUBufferUsage.INDEX);
    const grains = gpu.buffer('Spray.grains', GRAINS * grainLayout.size);
    this.own = { grains, launch: this.launch.buffer, nozzles: this.nozzles.buffer };
  }

  static async create(gpu: Gpu, flakes: Flakes, format: GPUTextureFormat, company: Company): Promise<Spray> {
    const [kernel, painter] = await Promise.all([
      Kernel.compile(gpu, sprayShader, { SCENIC: true }),
      Painter.compile(gpu, drawShader, {
        targets: [{ format, blend: PREMULTIPLIED_OVER }],
        switches: { ...company, SCENIC: true },
      }),
    ]);
    return new Spray(gpu, flakes, kernel, painter);
  }

  configure({ options }: Settings): void {
    this.fall.set(0, { ...options.physics, dragOffset: Math.log2(DRAG), measured: [1, 1] });
  }

  /** Call after the flakes have advanced. */
  advance(frame: Frame, { nozzles, strength }: Throw): void {
    const { origin, moved } = this.flakes.volume;
    const before = Math.floor(this.launched);
    this.launched += (strength * frame.dt * GRAINS) / LIFETIME;
    for (const [index, { start, end, velocity }] of nozzles.entries()) {
      this.nozzles.set(index, { start: subtract(start, origin), end: subtract(end, origin), velocity });
    }
    this.nozzles.upload(0, NOZZLES);
    this.launch.write({
      launched: before,
      count: Math.min(Math.floor(this.launched) - before, GRAINS),
      shift: moved,
    });
    this.fall.write({ dt: frame.dt });
    const bindings = { ...this.flakes.bindings, ...this.own, fall: this.fall.buffer };
    frame.compute('spray', (pass) => this.kernel.run(pass, bindings, GRAINS));
  }

  draw(pass: GPURenderPassEncoder): void {
    this.painter.use(pass, { ...this.flakes.bindings, ...this.own });
    pass.setIndexBuffer(this.indices, 'uint32');
    pass.drawIndexed(GRAINS * INDICES_PER_QUAD);
  }
}
