import type { Gpu } from './gpu.ts';
import type { StructLayout } from './reflection.ts';

/** Values by field name. Vectors, matrices and arrays are flat, and padded as WGSL pads them. */
export type StructValues = Record<string, number | ArrayLike<number>>;

/** Where a field starts, in 4-byte words from the start of its struct. */
export function wordOffset(layout: StructLayout, name: string): number {
  const field = layout.fields[name];
  if (!field) throw new Error(`struct ${layout.name} has no field ${name}`);
  return field.offset / 4;
}

/** A GPU buffer of WGSL structs, filled by field name through a copy on the CPU. */
export class StructBuffer {
  readonly buffer: GPUBuffer;
  private readonly words: { f32: Float32Array; u32: Uint32Array; i32: Int32Array };

  constructor(
    private readonly gpu: Gpu,
    private readonly layout: StructLayout,
    readonly capacity: number,
    usage: GPUBufferUsageFlags = GPUBufferUsage.STORAGE,
  ) {
    const bytes = new ArrayBuffer(layout.size * capacity);
    this.words = { f32: new Float32Array(bytes), u32: new Uint32Array(bytes), i32: new Int32Array(bytes) };
    this.buffer = gpu.buffer(layout.name, bytes.byteLength, usage);
  }

  /** The copy on the CPU, for a loop that is too hot for `set`. */
  get floats(): Float32Array {
    return this.words.f32;
  }

  set(index: number, values: StructValues): void {
    const start = (index * this.layout.size) / 4;
    for (const name in values) {
      const value = values[name] as StructValues[string];
      const at = start + wordOffset(this.layout, name);
      const words = this.words[this.layout.fields[name]?.scalar ?? 'f32'];
      if (typeof value === 'number') words[at] = value;
      else words.set(value, at);
    }
  }

  upload(first: number, count: number): void {
    const { size } = this.layout;
    this.gpu.device.queue.writeBuffer(
      this.buffer,
      first * size,
      this.words.u32.buffer,
      first * size,
      count * size,
    );
  }

  /** Sets the first structs and uploads them. */
  writeAll(all: readonly StructValues[]): void {
    for (const [index, values] of all.entries()) this.set(index, values);
    if (all.length > 0) this.upload(0, all.length);
  }

  /** Sets some fields of one struct and uploads it. */
  write(values: StructValues, index = 0): void {
    this.set(index, values);
    this.upload(index, 1);
  }
}

export function uniforms(gpu: Gpu, layout: StructLayout): StructBuffer {
  return new StructBuffer(gpu, layout, 1, GPUBufferUsage.UNIFORM);
}

/** An array of structs that have only floats, as a value for a field of another struct. */
export function packed(layout: StructLayout, all: readonly StructValues[]): Float32Array<ArrayBuffer> {
  const words = new Float32Array((all.length * layout.size) / 4);
  for (const [index, values] of all.entries()) {
    for (const name in values) {
      const value = values[name] as StructValues[string];
      const at = (index * layout.size) / 4 + wordOffset(layout, name);
      if (typeof value === 'number') words[at] = value;
      else words.set(value, at);
    }
  }
  return words;
}
