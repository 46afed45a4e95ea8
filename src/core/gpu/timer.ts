const MAX_PASSES = 32;
const QUERY_BYTES = MAX_PASSES * 2 * BigUint64Array.BYTES_PER_ELEMENT;

export interface GpuTimes {
  /** From the first pass's start to the last one's end: passes may overlap, so their sum would overstate it. */
  gpuMs: number;
  passes: Record<string, number>;
}

/** Turns start and end stamps into times, or into nothing if any is zero or reversed, as some drivers report. */
export function timesFromStamps(labels: readonly string[], stamps: BigUint64Array): GpuTimes | undefined {
  const passes: Record<string, number> = {};
  const origin = stamps[0] ?? 0n;
  let first = Infinity;
  let last = -Infinity;
  for (const [index, label] of labels.entries()) {
    const [start = 0n, end = 0n] = stamps.subarray(2 * index);
    if (start === 0n || end < start) return undefined;
    passes[label] = (passes[label] ?? 0) + Number(end - start) / 1e6;
    first = Math.min(first, Number(start - origin));
    last = Math.max(last, Number(end - origin));
  }
  return last > first ? { gpuMs: (last - first) / 1e6, passes } : undefined;
}

/** Times the passes of one frame at a time. Frames recorded while a reading is on its way go untimed. */
export class PassTimer {
  latest: GpuTimes | undefined;
  private readonly querySet: GPUQuerySet;
  private readonly resolved: GPUBuffer;
  private readonly readable: GPUBuffer;
  private labels: string[] = [];
  private reading = false;

  /** A timer, if the device has timestamps. */
  static on(device: GPUDevice): PassTimer | undefined {
    return device.features.has('timestamp-query') ? new PassTimer(device) : undefined;
  }

  private constructor(device: GPUDevice) {
    const { QUERY_RESOLVE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    this.querySet = device.createQuerySet({ type: 'timestamp', count: MAX_PASSES * 2 });
    this.resolved = device.createBuffer({ size: QUERY_BYTES, usage: QUERY_RESOLVE | COPY_SRC });
    this.readable = device.createBuffer({ size: QUERY_BYTES, usage: MAP_READ | COPY_DST });
  }

  measure(label: string): GPUComputePassTimestampWrites | undefined {
    if (this.reading || this.labels.length === MAX_PASSES) return undefined;
    const start = 2 * this.labels.length;
    this.labels.push(label);
    return { querySet: this.querySet, beginningOfPassWriteIndex: start, endOfPassWriteIndex: start + 1 };
  }

  /** Call after the frame's last pass. */
  resolve(encoder: GPUCommandEncoder): void {
    if (this.reading || this.labels.length === 0) return;
    encoder.resolveQuerySet(this.querySet, 0, this.labels.length * 2, this.resolved, 0);
    encoder.copyBufferToBuffer(this.resolved, 0, this.readable, 0, QUERY_BYTES);
  }

  /** Call after the frame is submitted; settles once `latest` holds its times. */
  async collect(): Promise<void> {
    if (this.reading || this.labels.length === 0) return;
    this.reading = true;
    try {
      await this.readable.mapAsync(GPUMapMode.READ);
      this.latest = timesFromStamps(this.labels, new BigUint64Array(this.readable.getMappedRange()));
      this.readable.unmap();
    } catch {
      // Mapping fails only when the device is gone, which its owner reports.
      this.latest = undefined;
    }
    this.labels = [];
    this.reading = false;
  }

  destroy(): void {
    for (const part of [this.querySet, this.resolved, this.readable]) part.destroy();
  }
}
