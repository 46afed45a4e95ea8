// The GPU's side of the schedule: see wgsl/flakes/slices.wgsl.
import RUN_LENGTH from 'wgsl-const:flakes/runs/WORKGROUP_SIZE';
import RUNS_PER_STRIPE from 'wgsl-const:flakes/slices/RUNS_PER_STRIPE';
import SLICE_COUNT from 'wgsl-const:flakes/slices/SLICE_COUNT';
import slicesLayout from 'wgsl-struct:flakes/slices/Slices';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { tuningOf } from '../../core/gpu/tuning.ts';
import type { SliceState } from './schedule.ts';
import type { Chunk } from './store.ts';

const STRIPE_SIZE = RUNS_PER_STRIPE * RUN_LENGTH;

/** The uniform `Slices`. */
export class SliceTable {
  readonly buffer: GPUBuffer;
  private readonly uniforms: StructBuffer;

  constructor(gpu: Gpu) {
    this.uniforms = uniforms(gpu, slicesLayout);
    this.buffer = this.uniforms.buffer;
  }

  write(states: SliceState[], first: number, period: number): void {
    this.uniforms.write({ first, period, all: states.flatMap(({ shift, seconds }) => [...shift, seconds]) });
  }
}

/** Runs a kernel over a number of a chunk's slices. The first of them is `Slices.first` in the bound table. */
export function runOverSlices(
  gpu: Gpu,
  pass: ComputePass,
  kernel: Kernel,
  bindings: Bindings,
  { count }: Chunk,
  slices: number,
): void {
  const runsPerSlice = RUNS_PER_STRIPE * Math.ceil(count / (SLICE_COUNT * STRIPE_SIZE));
  const rows = Math.ceil(runsPerSlice / tuningOf(gpu).flakesPerInvocation);
  kernel.run(pass, bindings, slices * RUN_LENGTH, rows);
}

/** Runs a kernel that starts at slice 0 over a whole chunk. A small chunk does not reach every slice. */
export function runOverAll(
  gpu: Gpu,
  pass: ComputePass,
  kernel: Kernel,
  bindings: Bindings,
  chunk: Chunk,
): void {
  const slices = Math.min(Math.ceil(chunk.count / STRIPE_SIZE), SLICE_COUNT);
  runOverSlices(gpu, pass, kernel, bindings, chunk, slices);
}
