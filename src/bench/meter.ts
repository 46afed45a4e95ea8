// Times batches of frames, and watches what they send to the GPU.
import type { GpuTimes } from '../core/gpu/timer.ts';
import type { Contender } from './contenders/contender.ts';

/** Figures for one frame of a batch. */
export interface Sample {
  ms: number;
  cpuMs: number;
  uploadBytes: number;
  gpu: GpuTimes | undefined;
}

/** Chrome rounds its clock to this. */
const CLOCK_STEP_MS = 0.1;

function untilVisible(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (!document.hidden || signal.aborted) return resolve();
    document.addEventListener('visibilitychange', () => resolve(), { once: true, signal });
    signal.addEventListener('abort', () => resolve(), { once: true });
  });
}

/** While it is open, it wraps two methods of every `GPUQueue`: the one place where all contenders can be watched alike. */
export class Meter {
  private readonly original = {
    submit: GPUQueue.prototype.submit,
    writeBuffer: GPUQueue.prototype.writeBuffer,
  };
  private uploaded = 0;
  private lastSubmit = 0;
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
      const unit = 'BYTES_PER_ELEMENT' in data ? Number(data.BYTES_PER_ELEMENT) : 1;
      meter.uploaded += size === undefined ? data.byteLength - from * unit : size * unit;
      meter.original.writeBuffer.call(this, buffer, offset, data as GPUAllowSharedBufferSource, from, size);
    };
    document.addEventListener('visibilitychange', this.disturb);
  }

  /** A hidden tab is throttled, so a batch that it touched is thrown away and run again. */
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

  close(): void {
    Object.assign(GPUQueue.prototype, this.original);
    document.removeEventListener('visibilitychange', this.disturb);
  }
}
