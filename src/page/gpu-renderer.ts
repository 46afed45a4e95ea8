import advanceShader from 'wgsl:page/advance';
import flakesShader from 'wgsl:page/flakes';
import ledgeLayout from 'wgsl-struct:page/advance/Ledge';
import airLayout from 'wgsl-struct:page/air/Air';
import flakeLayout from 'wgsl-struct:page/flake/PageFlake';
import { SnowError } from '../core/error.ts';
import { closeDevice, openDevice } from '../core/gpu/device.ts';
import { Frame, onto } from '../core/gpu/frame.ts';
import { Mipmapper } from '../core/gpu/generate.ts';
import { Gpu } from '../core/gpu/gpu.ts';
import { Kernel, PREMULTIPLIED_OVER, RenderPipeline } from '../core/gpu/pipeline.ts';
import { INDICES_PER_QUAD } from '../core/gpu/quads.ts';
import { readBuffer } from '../core/gpu/readback.ts';
import { StructBuffer, uniforms } from '../core/gpu/structs.ts';
import { generateCrystals } from '../snow/flakes/crystals.ts';
import type { AirStep } from './air.ts';
import { type Atlas, fitCanvas, MOST_CRUMBS, MOST_LEDGES, type Renderer, type Scenery } from './renderer.ts';

interface Parts {
  advance: Kernel;
  flakes: RenderPipeline;
  crumbs: RenderPipeline;
  crystals: GPUTexture;
  mipmapper: Mipmapper;
}

/** The overlay on WebGPU. Colours stay sRGB-encoded, and blend as the page's do. */
export class GpuRenderer implements Renderer {
  readonly canvas = document.createElement('canvas');
  private readonly context: GPUCanvasContext;
  private readonly air: StructBuffer;
  private readonly ledges: StructBuffer;
  private readonly crumbs: StructBuffer;
  private readonly remaining: GPUBuffer;
  private readonly linear: GPUSampler;
  private flakes: GPUBuffer;
  /** How many flakes have been given a starting position, and with which salt. */
  private seeded = { count: 0, salt: 0 };
  private images: { atlas: Atlas; texture: GPUTexture } | undefined;

  private constructor(
    private readonly gpu: Gpu,
    format: GPUTextureFormat,
    private readonly parts: Parts,
  ) {
    const context = this.canvas.getContext('webgpu') as GPUCanvasContext | null;
    if (!context) throw new SnowError('unsupported', 'This browser gives canvases no WebGPU.');
    context.configure({ device: gpu.device, format, alphaMode: 'premultiplied' });
    this.context = context;
    this.air = uniforms(gpu, airLayout);
    this.ledges = new StructBuffer(gpu, ledgeLayout, MOST_LEDGES);
    this.crumbs = new StructBuffer(gpu, flakeLayout, MOST_CRUMBS);
    this.remaining = gpu.buffer('GpuRenderer.remaining', 4);
    this.flakes = gpu.buffer('GpuRenderer.flakes', flakeLayout.size);
    this.linear = gpu.linearSampler();
  }

  static async start(signal: AbortSignal): Promise<GpuRenderer> {
    // A decoration should not wake a laptop's second GPU.
    const { device } = await openDevice('low-power');
    // Running out of memory is treated as a lost device: the overlay tries again, and in the end uses the 2D canvas.
    device.addEventListener('uncapturederror', ({ error }) => {
      if (error instanceof GPUOutOfMemoryError) closeDevice(device);
    });
    try {
      signal.throwIfAborted();
      const gpu = new Gpu(device);
      const format = navigator.gpu.getPreferredCanvasFormat();
      const targets = [{ format, blend: PREMULTIPLIED_OVER }];
      const [advance, flakes, crumbs, crystals, mipmapper] = await Promise.all([
        Kernel.compile(gpu, advanceShader),
        RenderPipeline.compile(gpu, flakesShader, { targets }),
        RenderPipeline.compile(gpu, flakesShader, { targets, switches: { CRUMBS: true } }),
        generateCrystals(gpu),
        Mipmapper.create(gpu, 'rgba8unorm'),
      ]);
      return new GpuRenderer(gpu, format, { advance, flakes, crumbs, crystals, mipmapper });
    } catch (error) {
      device.destroy();
      throw error;
    }
  }

  get device(): GPUDevice {
    return this.gpu.device;
  }

  async draw(step: AirStep, { atlas, ledges, crumbs }: Scenery): Promise<boolean> {
    const { gpu, parts, remaining, linear } = this;
    const { count, salt } = step;
    const firstNew = salt === this.seeded.salt ? this.seeded.count : 0;
    this.seeded = { count, salt };
    this.reserve(count);
    this.air.write({ ...step, firstNew, ledges: ledges.length, images: atlas?.count ?? 0 });
    this.ledges.writeAll(ledges);
    this.crumbs.writeAll(crumbs.length > 0 ? crumbs : [{ life: 0 }]);
    const buffers = { air: this.air.buffer, ledges: this.ledges.buffer, flakes: this.flakes, remaining };
    const bindings = { ...buffers, linear, atlas: this.textureOf(atlas) };
    fitCanvas(this.canvas, step.view, step.pixelRatio);

    gpu.submit((encoder) => {
      const frame = new Frame(encoder, step.dt, 0);
      if (step.ending) encoder.clearBuffer(remaining);
      frame.compute('flakes', (pass) => parts.advance.run(pass, bindings, count));
      frame.render('picture', onto(this.context.getCurrentTexture().createView(), 'clear', 0), (pass) => {
        parts.flakes.use(pass, bindings);
        if (count > 0) pass.draw(INDICES_PER_QUAD * count);
        parts.crumbs.use(pass, { ...bindings, flakes: this.crumbs.buffer });
        // With nothing to draw, one triangle of no size keeps the pass from being empty.
        if (count === 0 || crumbs.length > 0) pass.draw(INDICES_PER_QUAD * crumbs.length || 3);
      });
    });
    const finished = step.ending
      ? readBuffer(gpu, remaining, (bytes) => new Uint32Array(bytes)[0] === 0)
      : gpu.device.queue.onSubmittedWorkDone().then(() => false);
    return finished.catch(() => false);
  }

  destroy(): void {
    this.context.unconfigure();
    this.gpu.releaseAll();
    closeDevice(this.gpu.device);
  }

  /** Resizes the flakes' buffer. Its capacity is a power of two, since an `auto` count follows the window's size. */
  private reserve(count: number): void {
    const old = this.flakes;
    const size = 2 ** Math.ceil(Math.log2(Math.max(count, 1))) * flakeLayout.size;
    if (size === old.size) return;
    this.flakes = this.gpu.buffer('GpuRenderer.flakes', size);
    this.gpu.submit((encoder) =>
      encoder.copyBufferToBuffer(old, 0, this.flakes, 0, Math.min(size, old.size)),
    );
    this.gpu.release(old);
  }

  private textureOf(atlas: Atlas | undefined): GPUTexture {
    const { crystals, mipmapper } = this.parts;
    if (!atlas) return crystals;
    if (this.images?.atlas !== atlas) {
      const { width, height } = atlas.canvas;
      const texture = mipmapper.allocate('GpuRenderer.images', [width, height]);
      this.gpu.device.queue.copyExternalImageToTexture(
        { source: atlas.canvas },
        { texture, premultipliedAlpha: true },
        [width, height],
      );
      mipmapper.fill(texture);
      this.gpu.release(this.images?.texture);
      this.images = { atlas, texture };
    }
    return this.images.texture;
  }
}
