import DIGIT_BITS from 'wgsl-const:emitters/entry/DIGIT_BITS';
import TRAIL_POINTS from 'wgsl-const:emitters/trail/TRAIL_POINTS';
import particleLayout from 'wgsl-struct:emitters/pool/Particle';
import readingLayout from 'wgsl-struct:emitters/read/Reading';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { allocateList, allocateMarks } from '../../core/gpu/lists.ts';
import type { Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { readBuffer } from '../../core/gpu/readback.ts';
import { wordOffset } from '../../core/gpu/structs.ts';
import type { Vec3 } from '../../core/math.ts';
import type { ParticleReading } from '../../core/readings.ts';
import type { Plan } from './plan.ts';

/** The buckets of one pass of the radix sort: one for each value of a digit. */
export const DIGIT_CLASSES = 2 ** DIGIT_BITS;
/** A point of a trail is one `vec4f`. */
const POINT_BYTES = 16;

const sumOf = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);

/** The particles of all emitters, each in its own run of slots, and the lists that launch and order them. */
export class Pool {
  readonly slots: number;
  readonly buffers: Record<
    'particles' | 'events' | 'trails' | 'noticeMarks' | 'digitMarks' | 'scratch' | 'ordered',
    GPUBuffer
  >;

  constructor(
    private readonly gpu: Gpu,
    private readonly identities: readonly string[],
    readonly capacities: readonly number[],
    { events, trailed }: Pick<Plan, 'events' | 'trailed'>,
    classes: number,
  ) {
    const slots = sumOf(capacities);
    this.slots = slots;
    this.buffers = {
      particles: gpu.buffer('Pool.particles', Math.max(slots, 1) * particleLayout.size),
      events: gpu.buffer('Pool.events', Math.max(events, 1) * particleLayout.size),
      trails: gpu.buffer('Pool.trails', Math.max(trailed * TRAIL_POINTS, 1) * POINT_BYTES),
      noticeMarks: allocateMarks(gpu, 'Pool.noticeMarks', slots + events),
      digitMarks: allocateMarks(gpu, 'Pool.digitMarks', slots, classes),
      scratch: allocateList(gpu, 'Pool.scratch', slots + events),
      ordered: allocateList(gpu, 'Pool.ordered', slots),
    };
  }

  /** The first slot of an emitter. */
  firstOf(index: number): number {
    return sumOf(this.capacities.slice(0, index));
  }

  /** Each emitter keeps as many of its slots as still fit, wherever it now is in the list. */
  takeOver(earlier: Pool): void {
    const { size } = particleLayout;
    this.gpu.submit((encoder) => {
      for (const [index, capacity] of this.capacities.entries()) {
        const before = earlier.identities.indexOf(this.identities[index] as string);
        if (before < 0) continue;
        encoder.copyBufferToBuffer(
          earlier.buffers.particles,
          earlier.firstOf(before) * size,
          this.buffers.particles,
          this.firstOf(index) * size,
          Math.min(capacity, earlier.capacities[before] ?? 0) * size,
        );
      }
    });
  }

  /** Reads back one emitter's living particles. The stored positions are relative to `eye`. */
  read(index: number, kernel: Kernel, bindings: Bindings, eye: Vec3): Promise<ParticleReading> {
    const { gpu } = this;
    const capacity = this.capacities[index] ?? 0;
    const slots = gpu.buffer('Pool.slots', Math.max(capacity, 1) * particleLayout.size);
    const readings = gpu.buffer('Pool.readings', Math.max(capacity, 1) * readingLayout.size);
    gpu.submit((encoder) =>
      encoder.copyBufferToBuffer(
        this.buffers.particles,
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

/** Drops the free slots from an array of `Reading` structs, and splits the rest into one array for each field. */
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
