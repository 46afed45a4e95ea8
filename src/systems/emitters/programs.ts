// All that emitters run on the GPU. Only a scene that has some loads it.
import type { Switches } from '../../core/gpu/compile.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { Motion } from './motion.ts';
import { type Brushes, Painter } from './painter.ts';
import type { Uses } from './plan.ts';
import { compileSort, type Sort } from './sorting.ts';

export interface Programs {
  motion: Motion;
  painter: Painter;
  sort: Sort;
  ontoPicture: Brushes;
  /** Where there is a lens. */
  intoLight: Brushes | undefined;
}

/** `earlier` is the painter of any earlier programs. */
export async function compilePrograms(
  gpu: Gpu,
  format: GPUTextureFormat,
  lighting: Switches,
  uses: Uses,
  earlier: Painter | undefined,
): Promise<Programs> {
  const painter = earlier ?? (await Painter.create(gpu));
  const [motion, sort, ontoPicture, intoLight] = await Promise.all([
    Motion.compile(gpu, uses),
    compileSort(gpu, uses),
    painter.brushesFor(format, lighting, uses),
    gpu.switches.HAS_LENS ? painter.brushesFor(undefined, lighting, uses) : undefined,
  ]);
  return { motion, painter, sort, ontoPicture, intoLight };
}
