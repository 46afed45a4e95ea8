import advanceShader from 'wgsl:page/advance';
import flakesShader from 'wgsl:page/flakes';
import airLayout from 'wgsl-struct:page/air/Air';
import flakeLayout from 'wgsl-struct:page/flake/PageFlake';
import { closeDevice, openDevice } from '../core/gpu/device.ts';
import { Frame } from '../core/gpu/frame.ts';
import { Mipmapper } from '../core/gpu/generate.ts';
import { Gpu } from '../core/gpu/gpu.ts';
import { type Bindings, Kernel, Painter, PREMULTIPLIED_OVER } from '../core/gpu/pipeline.ts';
import { INDICES_PER_QUAD } from '../core/gpu/quads.ts';
import { type StructBuffer, uniforms } from '../core/gpu/structs.ts';
import { generateCrystals } from '../systems/flakes/crystals.ts';
import type { AirStep } from './air.ts';
import { aloof } from './mount.ts';
import { CRUMBS, Piles } from './piles.ts';
import { type Atlas, fitCanvas, type Renderer, type Scenery } from './renderer.ts';
import { Sheets } from './sheets.ts';

interface Parts {
  advance: Kernel;
  flakes: Painter;
  crumbs: Painter;
  crystals: GPUTexture;
  mipmapper: Mipmapper;
  piles: Piles;
}

/** The overlay on WebGPU. */
export class GpuRenderer implements Renderer {
  readonly canvas = aloof('canvas');
  readonly piles = true;
  private readonly air: StructBuffer;
  private readonly constant: Bindings;
  private flakes: GPUBuffer;
  /** How many flakes are in the air, and the salt that they were scattered by. */
  private seeded = { count: 0, salt: 0 };
  private images: { atlas: Atlas; texture: GPUTexture } | undefined;

  private constructor(
    private readonly gpu: Gpu,
    private readonly sheets: Sheets,
    private readonly parts: Parts,
  ) {
    sheets.contextOf(this.canvas);
    this.air = uniforms(gpu, airLayout);
    this.flakes = gpu.buffer('GpuRenderer.flakes', flakeLayout.size);
    this.constant = { ...parts.piles.bindings, air: this.air.buffer, linear: gpu.linearSampler() };
  }

  static async start(signal: AbortSignal): Promise<GpuRenderer> {
    // A decoration should not wake a laptop's second GPU.
    const { device } = await openDevice('low-power');
    // Memory that is refused ends as a lost device does: in another try, and at last on the 2D canvas.
    device.addEventListener('uncapturederror', ({ error }) => {
      if (error instanceof GPUOutOfMemoryError) closeDevice(device);
    });
    try {
      signal.throwIfAborted();
      const gpu = new Gpu(device);
      const sheets = new Sheets(device);
      const targets = [{ format: sheets.format, blend: PREMULTIPLIED_OVER }];
      const [advance, flakes, crumbs, crystals, mipmapper, piles] = await Promise.all([
        Kernel.compile(gpu, advanceShader),
        Painter.compile(gpu, flakesShader, { targets }),
        Painter.compile(gpu, flakesShader, { targets, switches: { CRUMBS: true } }),
        generateCrystals(gpu),
        Mipmapper.create(gpu, 'rgba8unorm'),
        Piles.create(gpu, sheets),
      ]);
      return new GpuRenderer(gpu, sheets, { advance, flakes, crumbs, crystals, mipmapper, piles });
    } catch (error) {
      device.destroy();
      throw error;
    }
  }

  get device(): GPUDevice {
    return this.gpu.device;
  }

  draw(step: AirStep, scenery: Scenery): Promise<unknown> {
    const { advance, flakes, crumbs, piles } = this.parts;
    const { count, salt } = step;
    const firstNew = salt === this.seeded.salt ? this.seeded.count : 0;
    const deposit = piles.survey(step, scenery);
    this.seeded = { count, salt };
    this.reserve(count);
    this.air.write({
      ...step,
      firstNew,
      deposit,
      ledges: scenery.ledges.length,
      images: scenery.atlas?.count ?? 0,
    });
    const bindings = { ...this.constant, flakes: this.flakes, atlas: this.textureOf(scenery.atlas) };
    fitCanvas(this.canvas, step.view, step.pixelRatio);

    this.gpu.submit((encoder) => {
      const frame = new Frame(encoder, step.dt, 0);
      frame.compute('flakes', (pass) => {
        advance.run(pass, bindings, count);
        piles.advance(pass, bindings, scenery);
      });
      piles.draw(frame, bindings, step, scenery.ledges);
      frame.render('picture', this.sheets.next(this.canvas), (pass) => {
        flakes.use(pass, bindings);
        if (count > 0) pass.draw(INDICES_PER_QUAD * count);
        crumbs.use(pass, { ...bindings, flakes: piles.bindings.crumbs });
        // With no flakes they are drawn though there be none, so that the pass is not empty.
        if (scenery.matched.size > 0 || count === 0) pass.draw(INDICES_PER_QUAD * CRUMBS);
      });
    });
    return this.gpu.device.queue.onSubmittedWorkDone().catch(() => {});
  }

  destroy(): void {
    this.sheets.contextOf(this.canvas).unconfigure();
    this.gpu.releaseAll();
    closeDevice(this.gpu.device);
  }

  /** Room comes in powers of two, since an `auto` count follows the window's size. */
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
