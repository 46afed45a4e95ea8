import { OutOfMemory, SnowError } from '../error.ts';
import type { Switches } from './compile.ts';
import { type ComputePass, recordCompute } from './compute-pass.ts';
import { watchErrors } from './device.ts';

type Allocation = GPUBuffer | GPUTexture;

/** For an error: what does not fit, and what to do or what became of it. */
export type Blame = [what: string, advice: string];

/** Memory that has been asked for. */
export interface Claim<T> {
  value: T;
  /** Rejects with `OutOfMemory`, and frees it all, if the device refused any. */
  granted: Promise<void>;
  release(): void;
}

const TEXEL_BYTES: Partial<Record<GPUTextureFormat, number>> = {
  r8unorm: 1,
  r16float: 2,
  depth16unorm: 2,
  rgba16float: 8,
  rgba32float: 16,
};

function bytesOf(allocation: Allocation): number {
  if ('size' in allocation) return allocation.size;
  const { width, height, depthOrArrayLayers, sampleCount, mipLevelCount, format } = allocation;
  const texels = width * height * depthOrArrayLayers * sampleCount * (mipLevelCount > 1 ? 4 / 3 : 1);
  return Math.ceil(texels * (TEXEL_BYTES[format] ?? 4));
}

/** A device, and the memory that one owner has allocated on it. */
export class Gpu {
  readonly allocations = new Set<Allocation>();

  constructor(
    readonly device: GPUDevice,
    /** Switches for every shader that its owner compiles. */
    readonly switches: Switches = {},
  ) {}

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

  /** By default it is drawn into and sampled. */
  texture(label: string, descriptor: Omit<GPUTextureDescriptor, 'usage'> & { usage?: number }): GPUTexture {
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING;
    return this.track(this.device.createTexture({ label, usage, ...descriptor }));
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

  /**
   * Runs `allocate` inside error scopes, to learn whether the device granted its memory.
   * The scopes are closed before this returns, so they never interleave with a host's.
   */
  claim<T>(allocate: () => T, [what, advice]: Blame): Claim<T> {
    const before = new Set(this.allocations);
    const madeSince = (): Allocation[] => [...this.allocations].filter((one) => !before.has(one));
    const refusal = watchErrors(this.device);
    try {
      const value = allocate();
      const made = madeSince();
      const release = (): void => this.release(...made);
      const granted = refusal().then((error) => {
        if (!error) return;
        release();
        throw new OutOfMemory(what, advice, error);
      });
      return { value, granted, release };
    } catch (cause) {
      void refusal();
      this.release(...madeSince());
      throw cause instanceof SnowError ? cause : new OutOfMemory(what, advice, cause);
    }
  }

  /** As `claim`, but it resolves with the result only once the memory is granted. */
  async checked<T>(work: () => T | Promise<T>, blame: Blame): Promise<T> {
    const { value, granted } = this.claim(work, blame);
    await Promise.allSettled([granted, value]);
    await granted;
    return value;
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

/** Frees all that `work` allocates, once it has submitted its commands. */
export function briefly(gpu: Gpu, work: () => void): void {
  const before = new Set(gpu.allocations);
  try {
    work();
  } finally {
    gpu.release(...[...gpu.allocations].filter((one) => !before.has(one)));
  }
}

export function bytesHeldBy(gpu: Gpu): number {
  let total = 0;
  for (const allocation of gpu.allocations) total += bytesOf(allocation);
  return total;
}
