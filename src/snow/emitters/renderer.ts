import drawShader from 'wgsl:emitters/draw';
import resolveShader from 'wgsl:emitters/resolve';
import ribbonShader from 'wgsl:emitters/ribbon';
import spritesShader from 'wgsl:emitters/sprites';
import batchShader from 'wgsl:lib/lists/batch';
import TRAIL_POINTS from 'wgsl-const:emitters/trail/TRAIL_POINTS';
import batchLayout from 'wgsl-struct:lib/batches/BatchDraw';
import { AnyTargetPipeline } from '../../core/gpu/any-target.ts';
import type { Switches } from '../../core/gpu/compile.ts';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import { generateTexture, Mipmapper } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Holding, hold } from '../../core/gpu/holdings.ts';
import { radianceFormatOf } from '../../core/gpu/opaque.ts';
import { type Bindings, Kernel, PREMULTIPLIED_OVER } from '../../core/gpu/pipeline.ts';
import { LARGEST_BATCH, quadIndices } from '../../core/gpu/quads.ts';
import type { Emitter } from '../../core/options/emitter.ts';
import type { Uses } from './plan.ts';
import type { Pool } from './pool.ts';
import { pagesOf, sheetsOf } from './sheets.ts';
import type { Sort } from './sorting.ts';

/** Two for each point of a trail, and two at the particle itself. */
const RIBBON_VERTICES = 2 * (TRAIL_POINTS + 1);

/** The render pipelines for one target. */
export interface Pipelines {
  sprites: AnyTargetPipeline;
  ribbons: AnyTargetPipeline | undefined;
  specks: AnyTargetPipeline | undefined;
}

interface Parts {
  batch: Kernel;
  sprites: GPUTexture;
  loaded: Holding<GPUTexture>;
  batchDraw: GPUBuffer;
  indices: GPUBuffer;
}

/** The texture of the user's sprite. While none is loaded, or no emitter shows it, it is one transparent texel. */
async function holdSheets(gpu: Gpu): Promise<Holding<GPUTexture>> {
  const mipmapper = await Mipmapper.create(gpu, 'rgba8unorm-srgb');
  return hold(gpu, {
    shape: ({ files, options }) => [files.sprite, JSON.stringify(sheetsOf(options.emitters))],
    allocate([sprite, sheets]) {
      const pages = sprite && pagesOf(sprite, JSON.parse(sheets));
      return pages ? mipmapper.upload('Sheets', pages) : mipmapper.allocate('Sheets', [1, 1]);
    },
    blame: () => ['The sprite', 'Use fewer kinds of sheet.'],
  });
}

/** Draws particles. */
export class ParticleRenderer {
  private constructor(
    private readonly gpu: Gpu,
    private readonly parts: Parts,
  ) {}

  static async create(gpu: Gpu): Promise<ParticleRenderer> {
    const { STORAGE, INDIRECT, INDEX } = GPUBufferUsage;
    const [batch, sprites, loaded, buffers] = await Promise.all([
      Kernel.compile(gpu, batchShader),
      generateTexture(gpu, spritesShader, 512, 'r8unorm'),
      holdSheets(gpu),
      gpu.checked(
        () => ({
          batchDraw: gpu.buffer('Emitters.draw', batchLayout.size, STORAGE | INDIRECT),
          indices: gpu.bufferOf('Emitters.indices', quadIndices(LARGEST_BATCH), INDEX),
        }),
        ['An emitter', 'Nothing was changed.'],
      ),
    ]);
    return new ParticleRenderer(gpu, { batch, sprites, loaded, ...buffers });
  }

  /** With no `format`, the target is the scene's linear light. With `ONLY_GLOW`, they write alpha alone. */
  async pipelinesFor(
    format: GPUTextureFormat | undefined,
    lighting: Switches,
    uses: Uses,
  ): Promise<Pipelines> {
    const { gpu } = this;
    const writeMask = lighting.ONLY_GLOW ? GPUColorWrite.ALPHA : GPUColorWrite.ALL;
    const state = {
      targets: [{ format: format ?? radianceFormatOf(gpu), blend: PREMULTIPLIED_OVER, writeMask }],
      switches: { ...lighting, ...uses, ONTO_PICTURE: format !== undefined },
    };
    const hasSpecks = uses.splats && (uses.ADDS || !lighting.ONLY_GLOW);
    const [sprites, ribbons, specks] = await Promise.all([
      AnyTargetPipeline.compile(gpu, drawShader, state),
      uses.trails
        ? AnyTargetPipeline.compile(gpu, ribbonShader, {
            ...state,
            primitive: { topology: 'triangle-strip' },
          })
        : undefined,
      hasSpecks ? AnyTargetPipeline.compile(gpu, resolveShader, state) : undefined,
    ]);
    return { sprites, ribbons, specks };
  }

  /** Lists the particles that are to be drawn, and writes the arguments of their indirect draw. */
  list(pass: ComputePass, sort: Sort, bindings: Bindings, pool: Pool): void {
    const { batch, batchDraw, sprites } = this.parts;
    sort(pass, { ...bindings, sprites }, pool);
    batch.run(pass, { list: pool.buffers.ordered, batchDraw }, 1);
  }

  draw(
    pass: GPURenderPassEncoder,
    pipelines: Pipelines,
    surroundings: Bindings,
    pool: Pool,
    all: readonly Emitter[],
  ): void {
    const { sprites, loaded, batchDraw, indices } = this.parts;
    const bindings = { ...surroundings, ...pool.buffers, batchDraw, sprites, loadedSprite: loaded.parts };
    pipelines.ribbons?.use(pass, bindings);
    for (const [index, { trail, capacity }] of all.entries())
      if (trail > 0 && capacity > 0) pass.draw(RIBBON_VERTICES, capacity, 0, pool.firstOf(index));
    pipelines.sprites.use(pass, bindings);
    pass.setIndexBuffer(indices, 'uint32');
    pass.drawIndexedIndirect(batchDraw, 0);
  }
}
