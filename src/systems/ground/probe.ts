import probeLayout from 'wgsl-struct:ground/probe/Probe';
import type { Deferred } from '../../core/gpu/deferred.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { readBuffer } from '../../core/gpu/readback.ts';
import { StructBuffer, wordOffset } from '../../core/gpu/structs.ts';
import type { Vec2 } from '../../core/math.ts';
import { placeOf } from '../../core/place.ts';
import type { GroundReading } from '../../core/readings.ts';

function uploadPoints(probes: StructBuffer, points: readonly Vec2[]): void {
  for (const [index, point] of points.entries()) probes.set(index, { place: point.map(placeOf) });
  probes.upload(0, points.length);
}

function readingOf(bytes: ArrayBuffer): GroundReading {
  const words = new Float32Array(bytes);
  const stride = probeLayout.size / words.BYTES_PER_ELEMENT;
  const column = (name: string): Float32Array =>
    new Float32Array(words.length / stride).map(
      (_, index) => words[index * stride + wordOffset(probeLayout, name)] ?? 0,
    );
  return { terrain: column('terrain'), snow: column('snow') };
}

export async function probeGround(
  gpu: Gpu,
  kernel: Kernel,
  ground: Bindings,
  points: readonly Vec2[],
): Promise<GroundReading> {
  if (points.length === 0) return readingOf(new ArrayBuffer(0));
  const probes = new StructBuffer(gpu, probeLayout, points.length);
  uploadPoints(probes, points);
  gpu.compute((pass) => kernel.run(pass, { ...ground, probes: probes.buffer }, points.length));
  const reading = readBuffer(gpu, probes.buffer, readingOf);
  gpu.release(probes.buffer);
  return reading;
}

/** The depth of the snow at a fixed number of points, a frame or two late. */
export class Gauge {
  latest: Float32Array | undefined;
  private readonly probes: StructBuffer;
  private readonly readable: GPUBuffer;
  private isReading = false;

  constructor(
    gpu: Gpu,
    private readonly kernel: Deferred<Kernel>,
    points: number,
    private readonly ground: () => Bindings,
  ) {
    this.probes = new StructBuffer(gpu, probeLayout, points);
    this.readable = gpu.buffer('Gauge.readable', this.probes.buffer.size, GPUBufferUsage.MAP_READ);
  }

  /** Does nothing while the last measurement is still on its way. */
  measure(frame: Frame, points: readonly Vec2[]): void {
    const { probes, readable } = this;
    const kernel = this.kernel.value;
    if (!kernel || this.isReading) return;
    this.isReading = true;
    uploadPoints(probes, points);
    frame.compute('gauge', (pass) =>
      kernel.run(pass, { ...this.ground(), probes: probes.buffer }, points.length),
    );
    frame.encoder.copyBufferToBuffer(probes.buffer, 0, readable, 0, readable.size);
    // The frame is submitted before this task's microtasks run. Mapping fails only when the scene is gone.
    queueMicrotask(() => this.collect().catch(() => {}));
  }

  private async collect(): Promise<void> {
    await this.readable.mapAsync(GPUMapMode.READ);
    this.latest = readingOf(this.readable.getMappedRange()).snow;
    this.readable.unmap();
    this.isReading = false;
  }
}
