import type { GpuTimes } from '../../core/gpu/timer.ts';
import type { Job } from '../workloads.ts';

/** One implementation of a workload: this package's, another library's, or a reference. */
export interface Contender {
  setCount(count: number): Promise<void>;
  /** Runs a batch, as `runBatch` does. It resolves with the timestamps of one frame, if it has any. */
  run(frames: number): Promise<GpuTimes | undefined>;
  /** What it draws, if it draws. */
  picture?(): Promise<ImageData>;
  /** GPU memory in use, if it knows. */
  gpuBytes?(): number;
  destroy(): void;
}

/**
 * Submits frames back to back, and waits once: for the GPU to have done them all. On a canvas that is shown, each
 * frame is submitted on `requestAnimationFrame`. Without a `device`, the wait is on the promises that `submit` returns.
 */
export async function runBatch(
  { shown }: Pick<Job, 'shown'>,
  frames: number,
  submit: () => unknown,
  device?: GPUDevice,
): Promise<undefined> {
  const results: unknown[] = [];
  for (let frame = 0; frame < frames; frame++) {
    if (shown) await new Promise(requestAnimationFrame);
    results.push(submit());
  }
  await Promise.all([device?.queue.onSubmittedWorkDone(), ...results]);
}
