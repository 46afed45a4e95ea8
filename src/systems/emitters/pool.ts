import particleLayout from 'wgsl-struct:emitters/pool/Particle';
import readingLayout from 'wgsl-struct:emitters/read/Reading';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { readBuffer } from '../../core/gpu/readback.ts';
import { wordOffset } from '../../core/gpu/structs.ts';
import type { Vec3 } from '../../core/math.ts';
import type { ParticleReading } from '../../core/readings.ts';

/** The particles of all emitters, each in its own run of slots. */
export class Pool {
  particles: GPUBuffer;
  ordered: GPUBuffer;
  private capacities: number[] = [];

  constructor(private readonly gpu: Gpu) {
    this.particles = gpu.buffer('Pool.particles', particleLayout.size);
    this.ordered = gpu.buffer('Pool.ordered', Uint32Array.BYTES_PER_ELEMENT);
  }

  get slots(): number {
    return this.firstOf(this.capacities.length);
  }

  firstOf(index: number, capacities = this.capacities): number {
    return capacities.slice(0, index).reduce((sum, capacity) => sum + capacity, 0);
  }

  /** Each emitter keeps as many of its slots as still fit. */
  resize(capacities: number[]): void {
    if (String(capacities) === String(this.capacities)) return;
    const { gpu } = this;
    const { size } = particleLayout;
    const slots = Math.max(this.firstOf(capacities.length, capacities), 1);
    const particles = gpu.buffer('Pool.particles', slots * size);
    gpu.submit((encoder) => {
      for (const [index, capacity] of capacities.entries()) {
        const kept = Math.min(capacity, this.capacities[index] ?? 0) * size;
        encoder.copyBufferToBuffer(
          this.particles,
          this.firstOf(index) * size,
          particles,
          this.firstOf(index, capacities) * size,
          kept,
        );
      }
    });
    gpu.release(this.particles, this.ordered);
    this.particles = particles;
    this.ordered = gpu.buffer('Pool.ordered', slots * Uint32Array.BYTES_PER_ELEMENT);
    this.capacities = capacities;
  }

  /** `eye` is what positions are measured from. */
  read(index: number, kernel: Kernel, bindings: Bindings, eye: Vec3): Promise<ParticleReading> {
    const { gpu } = this;
    const capacity = this.capacities[index] ?? 0;
    const slots = gpu.buffer('Pool.slots', Math.max(capacity, 1) * particleLayout.size);
    const readings = gpu.buffer('Pool.readings', Math.max(capacity, 1) * readingLayout.size);
    gpu.submit((encoder) =>
      encoder.copyBufferToBuffer(
        this.particles,
        this.firstOf(index) * particleLayout.size,
        slots,
        0,
        capacity * particleLayout.size,
      ),
    );
    gpu.compute((pass) => kernel.run(pass, { ...bindings, slots, readings }, capacity));
    const reading = readBuffer(gpu, readings, (bytes) => livingIn(new Float32Array(bytes), eye));
    gpu.release(slots, readings);
    return reading;
  }
}

function livingIn(words: Float32Array, eye: Vec3): ParticleReading {
  const stride = readingLayout.size / words.BYTES_PER_ELEMENT;
  const sizeAt = wordOffset(readingLayout, 'size');
  const starts = Uint32Array.from({ length: words.length / stride }, (_, slot) => slot * stride).filter(
    (start) => words[start + sizeAt] !== 0,
  );
  const column = (name: string, width: number): Float32Array => {
    const offset = wordOffset(readingLayout, name);
    return new Float32Array(width * starts.length).map(
      (_, at) => words[(starts[Math.floor(at / width)] as number) + offset + (at % width)] as number,
    );
  };
  return {
    position: column('position', 3).map((part, at) => part + (eye[at % 3] as number)),
    velocity: column('velocity', 3),
    size: column('size', 1),
    angle: column('angle', 1).map((turns) => 360 * turns),
  };
}
