import nearDrawLayout from 'wgsl-struct:flakes/bins/NearDraw';
import nearFlakeLayout from 'wgsl-struct:flakes/bins/NearFlake';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { INDICES_PER_QUAD, quadIndices } from '../../core/gpu/quads.ts';
import { StructBuffer } from '../../core/gpu/structs.ts';
import type { Vec2 } from '../../core/math.ts';
import type { Company } from '../../core/settings.ts';
import { MOST_CHUNKS } from './store.ts';

/** Billboards in one layer at most. Flakes past that are splatted instead. */
const NEAR_CAPACITY = 2 ** 17;
/** As in wgsl/flakes/queues.wgsl. Flakes that find a queue full are drawn as specks. */
export const SIZE_CLASSES = 4;
const QUEUE_CAPACITY = 2 ** 18;

/** The buffers between binning and drawing. None grows with the number of flakes. */
export class FlakeBins {
  private splats: GPUBuffer;
  private readonly splatLayers: number;
  private readonly nearFlakes: GPUBuffer;
  private readonly nearDraws: StructBuffer;
  private readonly indices: GPUBuffer;
  private readonly queues: GPUBuffer;
  private readonly queueLengths: GPUBuffer;

  constructor(
    private readonly gpu: Gpu,
    { HAS_BALL, HAS_CAR, HAS_FIRE }: Company,
  ) {
    const layers = HAS_BALL ? 2 : 1;
    this.splatLayers = HAS_BALL || HAS_CAR || HAS_FIRE ? 2 : 1;
    const { STORAGE, INDIRECT, INDEX } = GPUBufferUsage;
    this.splats = gpu.buffer('FlakeBins.splats', 4);
    this.nearFlakes = gpu.buffer('FlakeBins.nearFlakes', layers * NEAR_CAPACITY * nearFlakeLayout.size);
    this.queues = gpu.buffer(
      'FlakeBins.queues',
      SIZE_CLASSES * QUEUE_CAPACITY * Uint32Array.BYTES_PER_ELEMENT,
    );
    this.queueLengths = gpu.buffer(
      'FlakeBins.queueLengths',
      MOST_CHUNKS * SIZE_CLASSES * Uint32Array.BYTES_PER_ELEMENT,
    );
    this.indices = gpu.bufferOf('FlakeBins.indices', quadIndices(NEAR_CAPACITY), INDEX);
    this.nearDraws = new StructBuffer(gpu, nearDrawLayout, layers, STORAGE | INDIRECT);
    for (let layer = 0; layer < layers; layer++) {
      this.nearDraws.set(layer, { instanceCount: 1, baseVertex: 4 * layer * NEAR_CAPACITY });
    }
  }

  get bindings(): Bindings {
    const { splats, queues, queueLengths, nearFlakes } = this;
    return { splats, queues, queueLengths, nearFlakes, nearDraws: this.nearDraws.buffer };
  }

  resize([width, height]: Vec2): void {
    const size = this.splatLayers * width * height * Uint32Array.BYTES_PER_ELEMENT;
    if (size === this.splats.size) return;
    this.gpu.release(this.splats);
    this.splats = this.gpu.buffer('FlakeBins.splats', size);
  }

  clear({ encoder }: Frame): void {
    encoder.clearBuffer(this.splats);
    encoder.clearBuffer(this.queueLengths);
    this.nearDraws.upload(0, this.nearDraws.capacity);
  }

  drawNear(pass: GPURenderPassEncoder, layer: number): void {
    pass.setIndexBuffer(this.indices, 'uint32');
    pass.drawIndexedIndirect(this.nearDraws.buffer, layer * nearDrawLayout.size);
  }

  /** Draws any number of quads, in batches as long as the index buffer. */
  drawQuads(pass: GPURenderPassEncoder, count: number): void {
    pass.setIndexBuffer(this.indices, 'uint32');
    for (let first = 0; first < count; first += NEAR_CAPACITY) {
      pass.drawIndexed(INDICES_PER_QUAD * Math.min(count - first, NEAR_CAPACITY), 1, 0, 4 * first);
    }
  }
}
