import readingLayout from 'wgsl-struct:flakes/read/Reading';
import type { Placement } from '../../core/geometry.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { readBuffer } from '../../core/gpu/readback.ts';
import { wordOffset } from '../../core/gpu/structs.ts';
import type { FlakeReading } from '../../core/readings.ts';
import { chunkBindings, type FlakeStore } from './store.ts';

const AXES = [0, 1, 2] as const;

/** Converts one chunk's readings to world space, and writes them from the flake of index `first` on. */
function unpack(words: Float32Array, volume: Placement, into: FlakeReading, first: number): void {
  const stride = readingLayout.size / words.BYTES_PER_ELEMENT;
  const positionAt = wordOffset(readingLayout, 'position');
  const velocityAt = wordOffset(readingLayout, 'velocity');
  const diameterAt = wordOffset(readingLayout, 'diameter');
  const [x, y, z] = volume.axes;
  const rotated = (at: number, axis: 0 | 1 | 2): number =>
    x[axis] * (words[at] as number) +
    y[axis] * (words[at + 1] as number) +
    z[axis] * (words[at + 2] as number);
  for (let from = 0, flake = first; from < words.length; from += stride, flake++) {
    into.diameter[flake] = words[from + diameterAt] as number;
    for (const axis of AXES) {
      into.position[3 * flake + axis] = rotated(from + positionAt, axis) + volume.position[axis];
      into.velocity[3 * flake + axis] = rotated(from + velocityAt, axis);
    }
  }
}

/** Every copy is submitted before the first await, so the reading is of one instant. */
export async function readFlakes(
  gpu: Gpu,
  kernel: Kernel,
  { count, chunks }: FlakeStore,
  bindings: Bindings,
  volume: Placement,
): Promise<FlakeReading> {
  const reading = {
    position: new Float32Array(3 * count),
    velocity: new Float32Array(3 * count),
    diameter: new Float32Array(count),
  };
  let next = 0;
  const copies = chunks.map((chunk) => {
    const first = next;
    next += chunk.count;
    const readings = gpu.buffer('readFlakes.readings', chunk.count * readingLayout.size);
    gpu.compute((pass) => kernel.run(pass, { ...bindings, ...chunkBindings(chunk), readings }, chunk.count));
    const copied = readBuffer(gpu, readings, (bytes) =>
      unpack(new Float32Array(bytes), volume, reading, first),
    );
    gpu.release(readings);
    return copied;
  });
  await Promise.all(copies);
  return reading;
}
