import type { GpuTimes } from '../../core/gpu/timer.ts';

/** One way of doing the job. It draws off screen, so no display paces it. */
export interface Contender {
  setCount(count: number): Promise<void>;
  /** Submits frames back to back; resolves when the GPU has done them all, with the timestamps of one if it has any. */
  run(frames: number): Promise<GpuTimes | undefined>;
  /** What it draws, if it draws. */
  picture?(): Promise<ImageData>;
  /** GPU memory in use, if it knows. */
  gpuBytes?(): number;
  destroy(): void;
}
