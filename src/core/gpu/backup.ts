import type { Frame } from './frame.ts';
import type { Gpu } from './gpu.ts';

/** Part of a buffer to copy, and who gets its bytes. */
export interface Copy {
  buffer: GPUBuffer;
  offset: number;
  size: number;
  keep(bytes: ArrayBuffer): void;
}

/** Something whose state lives on the GPU alone. */
export interface Perishable {
  /** True if it has changed since it was last copied. */
  readonly unsaved: boolean;
  /** As much of what has changed as fits in so many bytes. */
  copies(room: number): Copy[];
}

/** Room for the drifts and 128 tiles of traces. */
const STAGING_BYTES = 3 * 2 ** 18;
const INTERVAL_MS = 1000;

/** Keeps a copy in main memory of what a lost device would take with it. The copies are recorded into ordinary frames, and nothing waits for them. */
export class Backup {
  private readonly staging: GPUBuffer;
  private reading = false;
  private due = 0;

  constructor(
    gpu: Gpu,
    private readonly parts: Perishable[],
  ) {
    this.staging = gpu.buffer('Backup.staging', STAGING_BYTES, GPUBufferUsage.MAP_READ);
  }

  get owed(): boolean {
    return this.parts.some((part) => part.unsaved);
  }

  /** Call after the frame's last change to any part. */
  record({ encoder }: Frame): void {
    if (this.reading || !this.owed || performance.now() < this.due) return;
    const taken: [Copy, at: number][] = [];
    let used = 0;
    for (const part of this.parts) {
      for (const copy of part.copies(STAGING_BYTES - used)) {
        encoder.copyBufferToBuffer(copy.buffer, copy.offset, this.staging, used, copy.size);
        taken.push([copy, used]);
        used += copy.size;
      }
    }
    this.reading = true;
    this.due = this.owed ? 0 : performance.now() + INTERVAL_MS;
    // The frame is submitted before this task's microtasks run. Mapping fails only when the scene or the device is gone.
    queueMicrotask(() => this.collect(taken).catch(() => {}));
  }

  private async collect(taken: [Copy, at: number][]): Promise<void> {
    await this.staging.mapAsync(GPUMapMode.READ);
    const bytes = this.staging.getMappedRange();
    for (const [{ size, keep }, at] of taken) keep(bytes.slice(at, at + size));
    this.staging.unmap();
    this.reading = false;
  }
}
