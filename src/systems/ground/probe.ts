import probeLayout from 'wgsl-struct:ground/probe/Probe';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { readBuffer } from '../../core/gpu/readback.ts';
import { StructBuffer, wordOffset } from '../../core/gpu/structs.ts';
import type { Vec2 } from '../../core/math.ts';
import { placeOf } from './place.ts';

/** The ground at a list of points, in metres. */
export interface GroundReading {
  /** Height of the bare ground. */
  terrain: Float32Array;
  /** Depth of the snow on it. */
  snow: Float32Array;
}

export async function probeGround(
  gpu: Gpu,
  kernel: Kernel,
  ground: Bindings,
  points: readonly Vec2[],
): Promise<GroundReading> {
  if (points.length === 0) return { terrain: new Float32Array(), snow: new Float32Array() };
  const probes = new StructBuffer(gpu, probeLayout, points.length);
  for (const [index, point] of points.entries()) probes.set(index, { place: point.map(placeOf) });
  probes.upload(0, points.length);
  gpu.compute((pass) => kernel.run(pass, { ...ground, probes: probes.buffer }, points.length));

  const reading = readBuffer(gpu, probes.buffer, (bytes) => {
    const words = new Float32Array(bytes);
    const stride = words.length / points.length;
    const column = (name: string): Float32Array =>
      Float32Array.from(points, (_, index) => words[index * stride + wordOffset(probeLayout, name)] ?? 0);
    return { terrain: column('terrain'), snow: column('snow') };
  });
  gpu.release(probes.buffer);
  return reading;
}
