// The GPU's side of the schedule: see wgsl/flakes/slices.wgsl.
import slicesLayout from 'wgsl-struct:flakes/slices/Slices';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { tuningOf } from '../../core/gpu/tuning.ts';
import { SLICE_COUNT, type SliceState } from './schedule.ts';
import type { Chunk } from './store.ts';

const RUN_LENGTH = 64;
const RUNS_PER_HAND = 8;
const HAND_SIZE = RUNS_PER_HAND * RUN_LENGTH;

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

/** Runs a kernel over a chunk's flakes in so many slices, from the first that it is told of. */
export function runOverSlices(
  gpu: Gpu,
  pass: ComputePass,
  kernel: Kernel,
  bindings: Bindings,
  { count }: Chunk,
  slices: number,
): void {
  const runsPerSlice = RUNS_PER_HAND * Math.ceil(count / (SLICE_COUNT * HAND_SIZE));
  const rows = Math.ceil(runsPerSlice / tuningOf(gpu).flakesPerInvocation);
  kernel.run(pass, bindings, slices * RUN_LENGTH, rows);
}

/** The same for a kernel that starts at slice 0. A few flakes do not reach every slice. */
export function runOverAll(
  gpu: Gpu,
  pass: ComputePass,
  kernel: Kernel,
  bindings: Bindings,
  chunk: Chunk,
): void {
  runOverSlices(
    gpu,
    pass,
    kernel,
    bindings,
    chunk,
    Math.min(Math.ceil(chunk.count / HAND_SIZE), SLICE_COUNT),
  );
}
