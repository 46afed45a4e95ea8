import countShader from 'wgsl:lib/lists/count';
import writeShader from 'wgsl:lib/lists/write';
import MOST_CLASSES from 'wgsl-const:lib/lists/list/MOST_CLASSES';
import MOST_SHARES from 'wgsl-const:lib/lists/list/MOST_SHARES';
import type { ComputePass } from './compute-pass.ts';
import type { Gpu } from './gpu.ts';
import { Kernel } from './pipeline.ts';
import { tuningOf } from './tuning.ts';

const WORD = Uint32Array.BYTES_PER_ELEMENT;
/** The marks are preceded by one total for each workgroup's share of them. */
const TOTALS_BYTES = WORD * MOST_SHARES;
/** A row of marks is one `vec4u`, with a bit for each item. */
const ROW_BYTES = 4 * WORD;
const ITEMS_PER_ROW = 8 * ROW_BYTES;
/** A list starts with its length, and then where each class starts. */
export const LIST_HEADER_BYTES = (1 + MOST_CLASSES) * WORD;

/** Room to mark so many items, each in any of some classes. */
export function allocateMarks(gpu: Gpu, label: string, items: number, classes = 1): GPUBuffer {
  const rowsPerClass = Math.ceil(Math.max(items, 1) / ITEMS_PER_ROW);
  return gpu.buffer(label, TOTALS_BYTES + ROW_BYTES * classes * rowsPerClass);
}

export function allocateList(gpu: Gpu, label: string, items: number, usage?: GPUBufferUsageFlags): GPUBuffer {
  return gpu.buffer(label, LIST_HEADER_BYTES + WORD * Math.max(items, 1), usage);
}

/** Turns marks into a list, by class and then by index: see wgsl/lib/lists/list.wgsl. */
export class Lister {
  private constructor(
    private readonly gpu: Gpu,
    private readonly count: Kernel,
    private readonly write: Kernel,
  ) {}

  /** With `carries`, the marks are positions in an earlier list, and the new list gets that list's items, reordered. */
  static async compile(gpu: Gpu, { classes = 1, carries = false } = {}): Promise<Lister> {
    const kernels = await Promise.all([
      Kernel.compile(gpu, countShader),
      Kernel.compile(gpu, writeShader, { CLASSES: classes, CARRIES: carries }),
    ]);
    return new Lister(gpu, ...kernels);
  }

  run(pass: ComputePass, marks: GPUBuffer, list: GPUBuffer, carried?: GPUBuffer): void {
    const { workgroupSize } = writeShader;
    const rows = (marks.size - TOTALS_BYTES) / ROW_BYTES;
    const invocations = Math.min(rows / tuningOf(this.gpu).rowsPerInvocation, MOST_SHARES * workgroupSize);
    if (invocations > workgroupSize) this.count.run(pass, { marks }, invocations);
    this.write.run(pass, { marks, list, ...(carried && { carried }) }, invocations);
  }
}
