// All that emitters run on the GPU. Only a scene that has some loads it.
import readShader from 'wgsl:emitters/read';
import type { Switches } from '../../core/gpu/compile.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { Kernel } from '../../core/gpu/pipeline.ts';
import type { Uses } from './plan.ts';
import { ParticleRenderer, type Pipelines } from './renderer.ts';
import { ParticleSimulation } from './simulation.ts';
import { compileSort, type Sort } from './sorting.ts';

interface Drawing {
  sort: Sort;
  ontoPicture: Pipelines;
  /** Only in a scene with a lens. */
  intoLight: Pipelines | undefined;
  /** Only if a host's picture may be transparent, and some particles are additive. */
  intoAlpha: Pipelines | undefined;
}

export interface Programs {
  simulation: ParticleSimulation;
  renderer: ParticleRenderer;
  drawing: Deferred<Drawing>;
  read: Deferred<Kernel>;
}

/** `earlier` is the renderer of any earlier programs, which is reused: its textures do not depend on `uses`. */
export async function compilePrograms(
  gpu: Gpu,
  format: GPUTextureFormat,
  lighting: Switches,
  uses: Uses,
  earlier: ParticleRenderer | undefined,
): Promise<Programs> {
  const renderer = earlier ?? (await ParticleRenderer.create(gpu));
  const simulation = await ParticleSimulation.compile(gpu, uses);
  const compileDrawing = async (): Promise<Drawing> => {
    const [sort, ontoPicture, intoLight, intoAlpha] = await Promise.all([
      compileSort(gpu, lighting, uses),
      renderer.pipelinesFor(format, lighting, uses),
      gpu.switches.HAS_LENS ? renderer.pipelinesFor(undefined, lighting, uses) : undefined,
      uses.glows ? renderer.pipelinesFor(format, { ...lighting, ONLY_GLOW: true }, uses) : undefined,
    ]);
    return { sort, ontoPicture, intoLight, intoAlpha };
  };
  const drawing = backlogOf(gpu).extra(compileDrawing);
  const read = backlogOf(gpu).extra(() => Kernel.compile(gpu, readShader, { ...uses }));
  return { simulation, renderer, drawing, read };
}
