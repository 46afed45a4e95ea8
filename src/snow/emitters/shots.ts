import shotLayout from 'wgsl-struct:emitters/launch/Shot';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { StructBuffer, type StructValues } from '../../core/gpu/structs.ts';

/** The most calls of `emit` between two steps. */
export const MOST_SHOTS = 65_536;
/** Few scenes need room for more. */
const FIRST_CAPACITY = 1024;

/** The GPU table of the bursts that `emit` has queued for one step. */
export class Shots {
  private table: StructBuffer;

  constructor(private readonly gpu: Gpu) {
    this.table = new StructBuffer(gpu, shotLayout, FIRST_CAPACITY);
  }

  get buffer(): GPUBuffer {
    return this.table.buffer;
  }

  write(shots: StructValues[]): void {
    if (shots.length > this.table.capacity) {
      this.gpu.release(this.table.buffer);
      this.table = new StructBuffer(this.gpu, shotLayout, MOST_SHOTS);
    }
    this.table.writeAll(shots);
  }
}
