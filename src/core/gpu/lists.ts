import countShader from 'wgsl:lib/lists/count';
import writeShader from 'wgsl:lib/lists/write';
import type { ComputePass } from './compute-pass.ts';
import type { Gpu } from './gpu.ts';
import { Kernel } from './pipeline.ts';
import { tuningOf } from './tuning.ts';

const WORD = Uint32Array.BYTES_PER_ELEMENT;
/** As in wgsl/lib/lists/list.wgsl. */
const MOST_SHARES = 1024;
const TOTALS_BYTES = WORD * MOST_SHARES;
const ROW_BYTES = 4 * WORD;
export const LIST_HEADER_BYTES = 33 * WORD;

/** Room to mark so many items, each in any of some classes. */
export function allocateMarks(gpu: Gpu, label: string, items: number, classes = 1): GPUBuffer {
  return gpu.buffer(
    label,
    TOTALS_BYTES + ROW_BYTES * classes * Math.ceil(Math.max(items, 1) / (8 * ROW_BYTES)),
  );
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

  /** One that `carries` reorders an earlier list, in which the marks are places. */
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
