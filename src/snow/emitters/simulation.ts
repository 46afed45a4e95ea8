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

interface Kernels {
  advance: Kernel;
  launch: Kernel;
  /** Moves particles with their emitter. */
  carry?: Kernel;
  /** Advances new particles from their birth to the end of the step. */
  catchUp?: Kernel;
  /** Launches the later generations of a step, which only particles fire. */
  launchLater?: Kernel;
  /** Adds settled particles to the snow on the ground. */
  heap?: Kernel;
  /** Extends trails. */
  trace?: Kernel;
  /** Sums each emitter's light. */
  shine?: Kernel;
}

/** The kernels that move and launch particles, with only the features that some emitters use. */
export class ParticleSimulation {
  private constructor(
    private readonly particlesPerInvocation: number,
    private readonly kernels: Kernels,
    private readonly lister: Lister,
  ) {}

  static async compile(gpu: Gpu, uses: Uses): Promise<ParticleSimulation> {
    const slotsEach = tuningOf(gpu).particlesPerInvocation;
    // As `EVENTFUL` in wgsl/emitters/moment.wgsl.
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
        await Kernel.compile(gpu, shader, { ...uses, SLOTS_EACH: slotsEach, ...own }),
      ]);
    const [lister, ...compiled] = await Promise.all([Lister.compile(gpu), ...kernels]);
    return new ParticleSimulation(slotsEach, Object.fromEntries(compiled), lister);
  }

  /** Runs one step. `mostDue` is the most particles that any emitter launches by itself in it. */
  run(pass: ComputePass, surroundings: Bindings, pool: Pool, plan: Plan, mostDue: number): void {
    const { carry, advance, launch, catchUp, launchLater, heap, trace, shine } = this.kernels;
    const { noticeMarks: marks, scratch: notices } = pool.buffers;
    const bindings = { ...surroundings, ...pool.buffers, marks, notices };
    const runPerEmitter = (kernel: Kernel | undefined, particles = Math.max(...pool.capacities)): void =>
      kernel?.run(pass, bindings, particles / this.particlesPerInvocation, pool.capacities.length);
    const listNoticesAndHeap = (): void => {
      this.lister.run(pass, marks, notices);
      runPerEmitter(heap);
    };
    runPerEmitter(carry);
    runPerEmitter(advance);
    if (mostDue > 0 || plan.events > 0) {
      // A particle, its children and theirs may all be born and die within one step.
      for (let generation = 0; generation <= plan.generations; generation++) {
        listNoticesAndHeap();
        if (generation === 0) runPerEmitter(launch, Math.max(mostDue, plan.mostFired));
        else runPerEmitter(launchLater, plan.mostFired);
        runPerEmitter(catchUp);
      }
    }
    if (heap) listNoticesAndHeap();
    runPerEmitter(trace);
    runPerEmitter(shine, 1);
  }
}
