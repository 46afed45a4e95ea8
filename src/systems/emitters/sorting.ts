// Lists the particles that are to be drawn.
import orderShader from 'wgsl:emitters/order';
import reorderShader from 'wgsl:emitters/reorder';
import specksShader from 'wgsl:emitters/specks';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { Lister } from '../../core/gpu/lists.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { tuningOf } from '../../core/gpu/tuning.ts';
import type { Uses } from './plan.ts';
import { DIGIT_CLASSES, type Pool } from './pool.ts';

/** It leaves them in the pool's `ordered`. */
export type Sort = (pass: ComputePass, bindings: Bindings, pool: Pool) => void;

async function compileFarToNear(gpu: Gpu): Promise<Sort> {
  const shape = { TURNS: tuningOf(gpu).particlesPerInvocation, CLASSES: DIGIT_CLASSES };
  const [lister, ...byDigit] = await Promise.all([
    Lister.compile(gpu, { classes: DIGIT_CLASSES, carries: true }),
    Kernel.compile(gpu, orderShader, shape),
    ...[0, 1].map((DIGIT) => Kernel.compile(gpu, reorderShader, { ...shape, DIGIT })),
  ]);
  return (pass, bindings, { buffers: { particles, digitMarks: marks, scratch, ordered }, slots }) => {
    for (const [digit, kernel] of byDigit.entries()) {
      const [entries, sorted] = digit % 2 ? [ordered, scratch] : [scratch, ordered];
      kernel.run(pass, { ...bindings, particles, marks, entries }, slots / shape.TURNS);
      lister.run(pass, marks, sorted, entries);
    }
  };
}

async function compileSpecks(gpu: Gpu, { ANIMATED }: Uses): Promise<Sort> {
  const TURNS = tuningOf(gpu).particlesPerInvocation;
  const [lister, specks] = await Promise.all([
    Lister.compile(gpu),
    Kernel.compile(gpu, specksShader, { TURNS, ANIMATED }),
  ]);
  return (pass, bindings, { buffers: { particles, digitMarks: marks, ordered }, capacities }) => {
    specks.run(pass, { ...bindings, particles, marks }, Math.max(...capacities) / TURNS, capacities.length);
    lister.run(pass, marks, ordered);
  };
}

export const compileSort = (gpu: Gpu, uses: Uses): Promise<Sort> =>
  uses.splats ? compileSpecks(gpu, uses) : compileFarToNear(gpu);
