import heapShader from 'wgsl:drifts/heap';
import advanceShader from 'wgsl:emitters/advance';
import carryShader from 'wgsl:emitters/carry';
import launchShader from 'wgsl:emitters/launch';
import shineShader from 'wgsl:emitters/shine';
import traceShader from 'wgsl:emitters/trace';
import type { Switches } from '../../core/gpu/compile.ts';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { Lister } from '../../core/gpu/lists.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import type { Shader } from '../../core/gpu/reflection.ts';
import { tuningOf } from '../../core/gpu/tuning.ts';
import type { Plan, Uses } from './plan.ts';
import type { Pool } from './pool.ts';

type Kernels = Record<'advance' | 'launch', Kernel> &
  Partial<Record<'carry' | 'catchUp' | 'launchLater' | 'heap' | 'trace' | 'shine', Kernel>>;

/** The kernels that move and launch particles, with only the features that some emitters use. */
export class Motion {
  private constructor(
    private readonly turns: number,
    private readonly kernels: Kernels,
    private readonly lister: Lister,
  ) {}

  static async compile(gpu: Gpu, uses: Uses): Promise<Motion> {
    const turns = tuningOf(gpu).particlesPerInvocation;
    const eventful = uses.DRIVEN || uses.LOCAL_WIND || uses.COLLIDES || uses.REPORTS;
    const wanted: Record<keyof Kernels, [needed: boolean, Shader, Switches?]> = {
      advance: [true, advanceShader],
      launch: [true, launchShader],
      carry: [uses.carries, carryShader],
      catchUp: [eventful, advanceShader, { CATCHES_UP: true }],
      launchLater: [uses.REPORTS, launchShader, { LATER: true }],
      heap: [uses.heaps, heapShader],
      trace: [uses.trails, traceShader],
      shine: [uses.shines, shineShader],
    };
    const kernels = Object.entries(wanted)
      .filter(([, [needed]]) => needed)
      .map(async ([name, [, shader, own]]) => [
        name,
        await Kernel.compile(gpu, shader, { ...uses, TURNS: turns, ...own }),
      ]);
    const [lister, ...compiled] = await Promise.all([Lister.compile(gpu), ...kernels]);
    return new Motion(turns, Object.fromEntries(compiled), lister);
  }

  /** No emitter has more than `mostDue` of its own to launch. A particle, its children and theirs may all live in one step. */
  run(pass: ComputePass, surroundings: Bindings, pool: Pool, plan: Plan, mostDue: number): void {
    const { carry, advance, launch, catchUp, launchLater, heap, trace, shine } = this.kernels;
    const { noticeMarks: marks, scratch: notices } = pool.buffers;
    const bindings = { ...surroundings, ...pool.buffers, marks, notices };
    const each = (kernel: Kernel | undefined, particles = Math.max(...pool.capacities)): void =>
      kernel?.run(pass, bindings, particles / this.turns, pool.capacities.length);
    const takeNotice = (): void => {
      this.lister.run(pass, marks, notices);
      each(heap);
    };
    each(carry);
    each(advance);
    for (
      let generation = 0;
      generation <= plan.generations && (mostDue > 0 || plan.events > 0);
      generation++
    ) {
      takeNotice();
      each(generation > 0 ? launchLater : launch, Math.max(generation > 0 ? 0 : mostDue, plan.mostFired));
      each(catchUp);
    }
    if (heap) takeNotice();
    each(trace);
    each(shine, 1);
  }
}
