import advanceShader from 'wgsl:emitters/advance';
import drawShader from 'wgsl:emitters/draw';
import orderShader from 'wgsl:emitters/order';
import readShader from 'wgsl:emitters/read';
import scanShader from 'wgsl:emitters/scan';
import spritesShader from 'wgsl:emitters/sprites';
import batchLayout from 'wgsl-struct:emitters/buckets/BatchDraw';
import type { Switches } from '../../core/gpu/compile.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import { generateTexture } from '../../core/gpu/generate.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { PictureTexture } from '../../core/gpu/picture.ts';
import {
  type Bindings,
  compileKernels,
  Kernel,
  Painter,
  PREMULTIPLIED_OVER,
} from '../../core/gpu/pipeline.ts';
import { quadIndices } from '../../core/gpu/quads.ts';

/** As in wgsl/emitters/buckets.wgsl. */
const BUCKETS = 65_536;
const BATCH = 2048;
/** Any number is correct; this one spreads the cost of reading an emitter. */
const SLOTS_PER_INVOCATION = 16;

type Kernels = Record<'advance' | 'count' | 'scan' | 'place' | 'read', Kernel>;

/** The passes that move, order and draw particles. Only a scene that has emitters loads them. */
export class Programs {
  private readonly bindings: Bindings;
  private readonly claims: GPUBuffer;
  private readonly buckets: GPUBuffer;
  private readonly batchDraw: GPUBuffer;
  private readonly indices: GPUBuffer;

  private constructor(
    gpu: Gpu,
    readonly kernels: Kernels,
    readonly loaded: PictureTexture,
    private readonly painter: Painter,
    sprites: GPUTexture,
    mostEmitters: number,
  ) {
    this.claims = gpu.buffer('Emitters.claims', mostEmitters * Uint32Array.BYTES_PER_ELEMENT);
    this.buckets = gpu.buffer('Emitters.buckets', BUCKETS * Uint32Array.BYTES_PER_ELEMENT);
    this.batchDraw = gpu.buffer(
      'Emitters.draw',
      batchLayout.size,
      GPUBufferUsage.STORAGE | GPUBufferUsage.INDIRECT,
    );
    this.indices = gpu.bufferOf('Emitters.indices', quadIndices(BATCH), GPUBufferUsage.INDEX);
    this.bindings = { claims: this.claims, buckets: this.buckets, batchDraw: this.batchDraw, sprites };
  }

  static async create(
    gpu: Gpu,
    format: GPUTextureFormat,
    switches: Switches,
    mostEmitters: number,
  ): Promise<Programs> {
    const [kernels, place, loaded, painter, sprites] = await Promise.all([
      compileKernels(gpu, { advance: advanceShader, count: orderShader, scan: scanShader, read: readShader }),
      Kernel.compile(gpu, orderShader, { PLACES: true }),
      PictureTexture.create(gpu),
      Painter.compile(gpu, drawShader, { targets: [{ format, blend: PREMULTIPLIED_OVER }], switches }),
      generateTexture(gpu, spritesShader, 512, 'r8unorm'),
    ]);
    return new Programs(gpu, { ...kernels, place }, loaded, painter, sprites, mostEmitters);
  }

  /** Moves the particles, and if the frame draws, orders them. */
  advance(frame: Frame, bindings: Bindings, capacities: number[], slots: number): void {
    const { advance, count, scan, place } = this.kernels;
    const all = { ...bindings, ...this.bindings };
    frame.encoder.clearBuffer(this.claims);
    if (frame.picture) frame.encoder.clearBuffer(this.buckets);
    frame.compute('emitters', (pass) => {
      advance.run(pass, all, Math.max(...capacities) / SLOTS_PER_INVOCATION, capacities.length);
      if (!frame.picture) return;
      count.run(pass, all, slots / SLOTS_PER_INVOCATION);
      scan.run(pass, all, 1);
      place.run(pass, all, slots / SLOTS_PER_INVOCATION);
    });
  }

  draw(pass: GPURenderPassEncoder, bindings: Bindings): void {
    this.painter.use(pass, { ...bindings, ...this.bindings, loadedSprite: this.loaded.texture });
    pass.setIndexBuffer(this.indices, 'uint32');
    pass.drawIndexedIndirect(this.batchDraw, 0);
  }
}
