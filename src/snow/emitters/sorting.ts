// Lists the particles that are to be drawn.
import orderShader from 'wgsl:emitters/order';
import reorderShader from 'wgsl:emitters/reorder';
import specksShader from 'wgsl:emitters/specks';
import type { Switches } from '../../core/gpu/compile.ts';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { Lister } from '../../core/gpu/lists.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { tuningOf } from '../../core/gpu/tuning.ts';
import type { Uses } from './plan.ts';
import { DIGIT_CLASSES, type Pool } from './pool.ts';

/** Records the passes that leave the particles to draw in the pool's `ordered` list. */
export type Sort = (pass: ComputePass, bindings: Bindings, pool: Pool) => void;

/** The kernel that goes over the pool, and marks the particles that are to be listed. */
async function compileMarking(gpu: Gpu, switches: Switches, { splats }: Uses): Promise<Sort> {
  const slotsEach = tuningOf(gpu).particlesPerInvocation;
  const kernel = await Kernel.compile(gpu, splats ? specksShader : orderShader, switches);
  return (pass, bindings, { buffers: { particles, digitMarks, scratch }, slots, capacities }) => {
    const all = { ...bindings, particles, marks: digitMarks, entries: scratch };
    if (splats) kernel.run(pass, all, Math.max(...capacities) / slotsEach, capacities.length);
    else kernel.run(pass, all, slots / slotsEach);
  };
}

/** A radix sort: lists the marked entries by each of their three digits in turn, between two buffers. */
async function compileFarToNear(gpu: Gpu, switches: Switches): Promise<Sort> {
  const slotsEach = tuningOf(gpu).particlesPerInvocation;
  const [lister, ...byDigit] = await Promise.all([
    Lister.compile(gpu, { classes: DIGIT_CLASSES, carries: true }),
    ...[0, 1].map((DIGIT) => Kernel.compile(gpu, reorderShader, { ...switches, DIGIT })),
  ]);
  return (pass, _bindings, { buffers: { digitMarks: marks, scratch, ordered }, slots }) => {
    lister.run(pass, marks, ordered, scratch);
    for (const [digit, kernel] of byDigit.entries()) {
      const [entries, sorted] = digit === 0 ? [ordered, scratch] : [scratch, ordered];
      kernel.run(pass, { marks, entries }, slots / slotsEach);
      lister.run(pass, marks, sorted, entries);
    }
  };
}

/** Lists the marked particles unsorted, for when their order does not show. */
async function compileBySlot(gpu: Gpu): Promise<Sort> {
  const lister = await Lister.compile(gpu);
  return (pass, _bindings, { buffers }) => lister.run(pass, buffers.digitMarks, buffers.ordered);
}

export async function compileSort(gpu: Gpu, lighting: Switches, uses: Uses): Promise<Sort> {
  const { particlesPerInvocation, sparesMaxima } = tuningOf(gpu);
  const switches = {
    ...lighting,
    ...uses,
    SLOTS_EACH: particlesPerInvocation,
    SPARES_MAXIMA: sparesMaxima,
    CLASSES: uses.SORTS ? DIGIT_CLASSES : 1,
  };
  const steps = await Promise.all([
    compileMarking(gpu, switches, uses),
    uses.SORTS ? compileFarToNear(gpu, switches) : compileBySlot(gpu),
  ]);
  return (pass, bindings, pool) => {
    for (const step of steps) step(pass, bindings, pool);
  };
}
