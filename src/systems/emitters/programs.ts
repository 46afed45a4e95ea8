import advanceShader from 'wgsl:emitters/advance';
import drawShader from 'wgsl:emitters/draw';
import launchShader from 'wgsl:emitters/launch';
import orderShader from 'wgsl:emitters/order';
import readShader from 'wgsl:emitters/read';
import reorderShader from 'wgsl:emitters/reorder';
import spritesShader from 'wgsl:emitters/sprites';
import batchLayout from 'wgsl-struct:lib/batches/BatchDraw';
import type { Switches } from '../../core/gpu/compile.ts';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import { generateTexture } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Holding } from '../../core/gpu/holdings.ts';
import { Lister } from '../../core/gpu/lists.ts';
import { holdPicture } from '../../core/gpu/picture.ts';
import {
  type Bindings,
  compileKernels,
  Kernel,
  PREMULTIPLIED_OVER,
  RenderPipeline,
} from '../../core/gpu/pipeline.ts';
import { LARGEST_BATCH, quadIndices } from '../../core/gpu/quads.ts';
import { tuningOf } from '../../core/gpu/tuning.ts';
import { DIGIT_CLASSES, type Pool } from './pool.ts';

interface Parts {
  kernels: Record<'advance' | 'launch' | 'order' | 'byMiddleDigit' | 'byTopDigit' | 'read', Kernel>;
  listVacant: Lister;
  listByDigit: Lister;
  pipeline: RenderPipeline;
  sprites: GPUTexture;
  loaded: Holding<GPUTexture>;
  batchDraw: GPUBuffer;
  indices: GPUBuffer;
}

/** The passes that move, order and draw particles. Only a scene that has emitters loads them. */
export class Programs {
  private constructor(
    private readonly gpu: Gpu,
    readonly parts: Parts,
  ) {}

  static async create(gpu: Gpu, format: GPUTextureFormat, switches: Switches): Promise<Programs> {
    const { STORAGE, INDIRECT, INDEX } = GPUBufferUsage;
    const shape = { TURNS: tuningOf(gpu).particlesPerInvocation, CLASSES: DIGIT_CLASSES };
    const shaders = { advance: advanceShader, launch: launchShader, order: orderShader, read: readShader };
    const [kernels, byMiddleDigit, byTopDigit, listVacant, listByDigit, pipeline, sprites, loaded, buffers] =
      await Promise.all([
        compileKernels(gpu, shaders, shape),
        Kernel.compile(gpu, reorderShader, { ...shape, DIGIT: 0 }),
        Kernel.compile(gpu, reorderShader, { ...shape, DIGIT: 1 }),
        Lister.compile(gpu),
        Lister.compile(gpu, { classes: DIGIT_CLASSES, carries: true }),
        RenderPipeline.compile(gpu, drawShader, {
          targets: [{ format, blend: PREMULTIPLIED_OVER }],
          switches,
        }),
        generateTexture(gpu, spritesShader, 512, 'r8unorm'),
        holdPicture(gpu, 'sprite'),
        gpu.checked(
          () => ({
            batchDraw: gpu.buffer('Emitters.draw', batchLayout.size, STORAGE | INDIRECT),
            indices: gpu.bufferOf('Emitters.indices', quadIndices(LARGEST_BATCH), INDEX),
          }),
          ['An emitter', 'Nothing was changed.'],
        ),
      ]);
    const all = { ...kernels, byMiddleDigit, byTopDigit };
    return new Programs(gpu, {
      kernels: all,
      listVacant,
      listByDigit,
      pipeline,
      sprites,
      loaded,
      ...buffers,
    });
  }

  /** Moves the particles, and if the frame draws, orders them. No emitter has more than `mostDue` to launch. */
  advance(frame: Frame, surroundings: Bindings, pool: Pool, mostDue: number): void {
    const { kernels, listVacant } = this.parts;
    const { particles, vacantMarks: marks, scratch: vacant } = pool.buffers;
    const bindings = { ...surroundings, particles, marks, vacant };
    const rows = pool.capacities.length;
    frame.compute('emitters', (pass) => {
      kernels.advance.run(pass, bindings, this.invocationsFor(Math.max(...pool.capacities)), rows);
      if (mostDue > 0) listVacant.run(pass, marks, vacant);
      kernels.launch.run(pass, bindings, this.invocationsFor(mostDue), rows);
      if (frame.picture) this.order(pass, bindings, pool);
    });
  }

  draw(pass: GPURenderPassEncoder, surroundings: Bindings, { buffers }: Pool): void {
    const { pipeline, sprites, loaded, batchDraw, indices } = this.parts;
    pipeline.use(pass, { ...surroundings, ...buffers, batchDraw, sprites, loadedSprite: loaded.parts });
    pass.setIndexBuffer(indices, 'uint32');
    pass.drawIndexedIndirect(batchDraw, 0);
  }

  private order(pass: ComputePass, bindings: Bindings, { buffers, slots }: Pool): void {
    const { kernels, listByDigit, batchDraw } = this.parts;
    const { digitMarks: marks, scratch, ordered } = buffers;
    const byDigit = (kernel: Kernel, entries: GPUBuffer, sorted: GPUBuffer): void => {
      kernel.run(pass, { ...bindings, marks, entries, batchDraw }, this.invocationsFor(slots));
      listByDigit.run(pass, marks, sorted, entries);
    };
    byDigit(kernels.order, scratch, ordered);
    byDigit(kernels.byMiddleDigit, ordered, scratch);
    byDigit(kernels.byTopDigit, scratch, ordered);
  }

  private invocationsFor(particles: number): number {
    return particles / tuningOf(this.gpu).particlesPerInvocation;
  }
}
