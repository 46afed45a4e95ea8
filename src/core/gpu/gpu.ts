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

  constructor(readonly device: GPUDevice) {}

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

  linearSampler(addressMode: GPUAddressMode = 'clamp-to-edge'): GPUSampler {
    return this.device.createSampler({
      addressModeU: addressMode,
      addressModeV: addressMode,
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
  compute(record: (pass: GPUComputePassEncoder) => void): void {
    this.submit((encoder) => {
      const pass = encoder.beginComputePass();
      record(pass);
      pass.end();
    });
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
