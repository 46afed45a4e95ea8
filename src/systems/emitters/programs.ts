// All that emitters run on the GPU. Only a scene that has some loads it.
import type { Switches } from '../../core/gpu/compile.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { Motion } from './motion.ts';
import type { Uses } from './plan.ts';
import { type Brushes, ParticleRenderer } from './renderer.ts';
import { compileSort, type Sort } from './sorting.ts';

export interface Programs {
  motion: Motion;
  renderer: ParticleRenderer;
  sort: Sort;
  ontoPicture: Brushes;
  /** Where there is a lens. */
  intoLight: Brushes | undefined;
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
  const [motion, sort, ontoPicture, intoLight] = await Promise.all([
    Motion.compile(gpu, uses),
    compileSort(gpu, uses),
    renderer.brushesFor(format, lighting, uses),
    gpu.switches.HAS_LENS ? renderer.brushesFor(undefined, lighting, uses) : undefined,
  ]);
  return { motion, renderer, sort, ontoPicture, intoLight };
}
