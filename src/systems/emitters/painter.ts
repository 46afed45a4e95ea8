import drawShader from 'wgsl:emitters/draw';
import orderShader from 'wgsl:emitters/order';
import reorderShader from 'wgsl:emitters/reorder';
import ribbonShader from 'wgsl:emitters/ribbon';
import spritesShader from 'wgsl:emitters/sprites';
import batchLayout from 'wgsl-struct:lib/batches/BatchDraw';
import type { Switches } from '../../core/gpu/compile.ts';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import { generateTexture } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Holding } from '../../core/gpu/holdings.ts';
import { Lister } from '../../core/gpu/lists.ts';
import { radianceFormatOf } from '../../core/gpu/opaque.ts';
import { holdPicture } from '../../core/gpu/picture.ts';
import { type Bindings, Kernel, PREMULTIPLIED_OVER, RenderPipeline } from '../../core/gpu/pipeline.ts';
import { LARGEST_BATCH, quadIndices } from '../../core/gpu/quads.ts';
import { tuningOf } from '../../core/gpu/tuning.ts';
import type { Emitter } from '../../core/options/emitter.ts';
import { TRAIL_POINTS, type Uses } from './plan.ts';
import { DIGIT_CLASSES, type Pool } from './pool.ts';

/** The pipelines for one target. */
export interface Brushes {
  sprites: RenderPipeline;
  ribbons: RenderPipeline | undefined;
}

interface Parts {
  /** From the lowest digit up. */
  byDigit: Kernel[];
  lister: Lister;
  sprites: GPUTexture;
  loaded: Holding<GPUTexture>;
  batchDraw: GPUBuffer;
  indices: GPUBuffer;
}

/** Orders particles from far to near, and draws them. */
export class Painter {
  private constructor(
    private readonly gpu: Gpu,
    private readonly parts: Parts,
  ) {}

  static async create(gpu: Gpu): Promise<Painter> {
    const { STORAGE, INDIRECT, INDEX } = GPUBufferUsage;
    const shape = { TURNS: tuningOf(gpu).particlesPerInvocation, CLASSES: DIGIT_CLASSES };
    const [byDigit, lister, sprites, loaded, buffers] = await Promise.all([
      Promise.all([
        Kernel.compile(gpu, orderShader, shape),
        ...[0, 1].map((DIGIT) => Kernel.compile(gpu, reorderShader, { ...shape, DIGIT })),
      ]),
      Lister.compile(gpu, { classes: DIGIT_CLASSES, carries: true }),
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
    return new Painter(gpu, { byDigit, lister, sprites, loaded, ...buffers });
  }

  /** For a picture of some format; or with none, for the scene's light. */
  async brushesFor(format: GPUTextureFormat | undefined, lighting: Switches, uses: Uses): Promise<Brushes> {
    const { gpu } = this;
    const state = {
      targets: [{ format: format ?? radianceFormatOf(gpu), blend: PREMULTIPLIED_OVER }],
      switches: { ...lighting, ...uses, ONTO_PICTURE: format !== undefined },
    };
    const [sprites, ribbons] = await Promise.all([
      RenderPipeline.compile(gpu, drawShader, state),
      uses.trails
        ? RenderPipeline.compile(gpu, ribbonShader, { ...state, primitive: { topology: 'triangle-strip' } })
        : undefined,
    ]);
    return { sprites, ribbons };
  }

  order(pass: ComputePass, bindings: Bindings, { buffers, slots }: Pool): void {
    const { byDigit, lister, batchDraw } = this.parts;
    const { particles, digitMarks: marks, scratch, ordered } = buffers;
    for (const [digit, kernel] of byDigit.entries()) {
      const [entries, sorted] = digit % 2 ? [ordered, scratch] : [scratch, ordered];
      kernel.run(
        pass,
        { ...bindings, particles, marks, entries, batchDraw },
        slots / tuningOf(this.gpu).particlesPerInvocation,
      );
      lister.run(pass, marks, sorted, entries);
    }
  }

  draw(
    pass: GPURenderPassEncoder,
    brushes: Brushes,
    surroundings: Bindings,
    pool: Pool,
    all: readonly Emitter[],
  ): void {
    const { sprites, loaded, batchDraw, indices } = this.parts;
    const bindings = { ...surroundings, ...pool.buffers, batchDraw, sprites, loadedSprite: loaded.parts };
    brushes.ribbons?.use(pass, bindings);
    for (const [index, { trail, capacity }] of all.entries())
      if (trail > 0 && capacity > 0) pass.draw(2 * (TRAIL_POINTS + 1), capacity, 0, pool.firstOf(index));
    brushes.sprites.use(pass, bindings);
    pass.setIndexBuffer(indices, 'uint32');
    pass.drawIndexedIndirect(batchDraw, 0);
  }
}
