// All that emitters run on the GPU. Only a scene that has some loads it.
import readShader from 'wgsl:emitters/read';
import type { Switches } from '../../core/gpu/compile.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { Kernel } from '../../core/gpu/pipeline.ts';
import { Motion } from './motion.ts';
import type { Uses } from './plan.ts';
import { type Brushes, ParticleRenderer } from './renderer.ts';
import { compileSort, type Sort } from './sorting.ts';

interface Drawing {
  sort: Sort;
  ontoPicture: Brushes;
  /** Where there is a lens. */
  intoLight: Brushes | undefined;
  /** Where a host's picture may be clear, and some particles add their light. */
  intoAlpha: Brushes | undefined;
}

export interface Programs {
  motion: Motion;
  renderer: ParticleRenderer;
  drawing: Deferred<Drawing>;
  read: Deferred<Kernel>;
}

/** `earlier` is the renderer of any earlier programs. */
export async function compilePrograms(
  gpu: Gpu,
  format: GPUTextureFormat,
  lighting: Switches,
  uses: Uses,
  earlier: ParticleRenderer | undefined,
): Promise<Programs> {
  const renderer = earlier ?? (await ParticleRenderer.create(gpu));
  const motion = await Motion.compile(gpu, uses);
  const compileDrawing = async (): Promise<Drawing> => {
    const [sort, ontoPicture, intoLight, intoAlpha] = await Promise.all([
      compileSort(gpu, lighting, uses),
      renderer.brushesFor(format, lighting, uses),
      gpu.switches.HAS_LENS ? renderer.brushesFor(undefined, lighting, uses) : undefined,
      uses.glows ? renderer.brushesFor(format, { ...lighting, ONLY_GLOW: true }, uses) : undefined,
    ]);
    return { sort, ontoPicture, intoLight, intoAlpha };
  };
  const drawing = backlogOf(gpu).extra(compileDrawing);
  const read = backlogOf(gpu).extra(() => Kernel.compile(gpu, readShader, { ...uses }));
  return { motion, renderer, drawing, read };
}
