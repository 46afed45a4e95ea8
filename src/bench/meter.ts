// Times batches of frames, and watches what they send to the GPU.
import type { GpuTimes } from '../core/gpu/timer.ts';
import type { Contender } from './contenders/contender.ts';

/** One batch's figures, for each frame. */
export interface Sample {
  ms: number;
  /** The time until the last `submit`. */
  cpuMs: number;
  uploadBytes: number;
  gpu: GpuTimes | undefined;
}

/** Chrome rounds its clock to this. */
const CLOCK_STEP_MS = 0.1;

/** A browser queues a few frames ahead before a slow GPU holds it back. Those frames are not timed. */
const LEAD_IN_FRAMES = 5;

function untilVisible(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (!document.hidden || signal.aborted) return resolve();
    document.addEventListener('visibilitychange', () => resolve(), { once: true, signal });
    signal.addEventListener('abort', () => resolve(), { once: true });
  });
}

/**
 * Until `close`, it patches `submit` and `writeBuffer` on `GPUQueue.prototype`, so that every library is
 * measured alike.
 */
export class Meter {
  private readonly original = {
    submit: GPUQueue.prototype.submit,
    writeBuffer: GPUQueue.prototype.writeBuffer,
  };
  private uploaded = 0;
  private lastSubmit = 0;
  /** True if the tab was hidden at any time during the batch. */
  private disturbed = false;
  private readonly disturb = (): void => {
    this.disturbed = true;
  };

  constructor(private readonly signal: AbortSignal) {
    const meter = this;
    GPUQueue.prototype.submit = function (buffers) {
      meter.original.submit.call(this, buffers);
      meter.lastSubmit = performance.now();
    };
    GPUQueue.prototype.writeBuffer = function (buffer, offset, data, from = 0, size?: number) {
      // `from` and `size` count elements of a typed array, and bytes of anything else.
      const unit = 'BYTES_PER_ELEMENT' in data ? Number(data.BYTES_PER_ELEMENT) : 1;
      meter.uploaded += size === undefined ? data.byteLength - from * unit : size * unit;
      meter.original.writeBuffer.call(this, buffer, offset, data as GPUAllowSharedBufferSource, from, size);
    };
    document.addEventListener('visibilitychange', this.disturb);
  }

  /** A hidden tab is throttled, so a batch during which the tab was hidden is thrown away and run again. */
  async sample(contender: Contender, frames: number): Promise<Sample> {
    for (;;) {
      await untilVisible(this.signal);
      this.signal.throwIfAborted();
      this.disturbed = document.hidden;
      this.uploaded = 0;
      const start = performance.now();
      const gpu = await contender.run(frames);
      const ms = Math.max(performance.now() - start, CLOCK_STEP_MS) / frames;
      if (this.disturbed) continue;
      return {
        ms,
        gpu,
        cpuMs: Math.max(this.lastSubmit - start, 0) / frames,
        uploadBytes: this.uploaded / frames,
      };
    }
  }

  /** Plays on a shown canvas without a break, and returns the time from each frame to the next. */
  async singleFrames(contender: Contender, frames: number): Promise<number[]> {
    let starts: number[] = [];
    const noteStarts = async (): Promise<void> => {
      starts = [];
      while (starts.length <= LEAD_IN_FRAMES + frames) {
        await new Promise(requestAnimationFrame);
        starts.push(performance.now());
      }
    };
    const watched = async (all: number): Promise<undefined> => {
      await Promise.all([noteStarts(), contender.run(all)]);
    };
    await this.sample({ ...contender, run: watched }, LEAD_IN_FRAMES + frames + 1);
    const kept = starts.slice(LEAD_IN_FRAMES);
    return kept.slice(1).map((start, index) => start - (kept[index] as number));
  }

  close(): void {
    Object.assign(GPUQueue.prototype, this.original);
    document.removeEventListener('visibilitychange', this.disturb);
  }
}
