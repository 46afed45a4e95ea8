import type { Switches } from './compile.ts';
import { type ComputePass, recordCompute } from './compute-pass.ts';

type Allocation = GPUBuffer | GPUTexture;

const TEXEL_BYTES: Partial<Record<GPUTextureFormat, number>> = { r8unorm: 1, r16float: 2, rgba16float: 8 };

function bytesOf(allocation: Allocation): number {
  if ('size' in allocation) return allocation.size;
  const { width, height, depthOrArrayLayers, sampleCount, mipLevelCount, format } = allocation;
  const texels = width * height * depthOrArrayLayers * sampleCount * (mipLevelCount > 1 ? 4 / 3 : 1);
  return Math.ceil(texels * (TEXEL_BYTES[format] ?? 4));
}

/** A device, and the memory that one owner has allocated on it. */
export class Gpu {
  private readonly allocations = new Set<Allocation>();
  private zeros: GPUBuffer | undefined;
  private texel: GPUTexture | undefined;

  constructor(
    readonly device: GPUDevice,
    /** Switches for every shader that its owner compiles. */
    readonly switches: Switches = {},
  ) {}

  get bytes(): number {
    let total = 0;
    for (const allocation of this.allocations) total += bytesOf(allocation);
    return total;
  }

  /** A buffer that can also be written, cleared and copied. */
  buffer(label: string, size: number, usage: GPUBufferUsageFlags = GPUBufferUsage.STORAGE): GPUBuffer {
    const copyable =
      usage | GPUBufferUsage.COPY_DST | (usage & GPUBufferUsage.MAP_READ ? 0 : GPUBufferUsage.COPY_SRC);
    return this.track(this.device.createBuffer({ label, size, usage: copyable }));
  }

  bufferOf(label: string, data: ArrayBufferView<ArrayBuffer>, usage?: GPUBufferUsageFlags): GPUBuffer {
    const buffer = this.buffer(label, data.byteLength, usage);
    this.device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  }

  texture(label: string, descriptor: GPUTextureDescriptor): GPUTexture {
    return this.track(this.device.createTexture({ label, ...descriptor }));
  }

  /** Zeros, to bind where a switch keeps a shader from reading. */
  get blank(): GPUBuffer {
    this.zeros ??= this.buffer('Gpu.blank', 1024, GPUBufferUsage.UNIFORM | GPUBufferUsage.STORAGE);
    return this.zeros;
  }

  get blankTexture(): GPUTexture {
    this.texel ??= this.texture('Gpu.blank', {
      size: [1, 1],
      format: 'r8unorm',
      usage: GPUTextureUsage.TEXTURE_BINDING,
    });
    return this.texel;
  }

  linearSampler(across: GPUAddressMode = 'clamp-to-edge', down = across): GPUSampler {
    return this.device.createSampler({
      addressModeU: across,
      addressModeV: down,
      magFilter: 'linear',
      minFilter: 'linear',
      mipmapFilter: 'linear',
    });
  }

  /** Records commands and submits them at once: for work outside the frame. */
  submit(record: (encoder: GPUCommandEncoder) => void): void {
    const encoder = this.device.createCommandEncoder();
    record(encoder);
    this.device.queue.submit([encoder.finish()]);
  }

  /** Runs kernels at once: for work outside the frame. */
  compute(record: (pass: ComputePass) => void): void {
    this.submit((encoder) => recordCompute(() => encoder.beginComputePass(), record));
  }

  /** Whether all that `allocate` asks for, before it returns or settles, fits in the GPU's memory. */
  async fits(allocate: () => unknown): Promise<boolean> {
    this.device.pushErrorScope('out-of-memory');
    let error: Promise<GPUError | null>;
    try {
      const work = allocate();
      // A host's own error scopes must not be crossed by waiting.
      if (work instanceof Promise) await work;
    } finally {
      error = this.device.popErrorScope().catch(() => null);
    }
    return !(await error);
  }

  release(...allocations: (Allocation | undefined)[]): void {
    for (const allocation of allocations) {
      if (allocation && this.allocations.delete(allocation)) allocation.destroy();
    }
  }

  releaseAll(): void {
    this.release(...this.allocations);
  }

  private track<T extends Allocation>(allocation: T): T {
    this.allocations.add(allocation);
    return allocation;
  }
}
