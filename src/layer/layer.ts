import lightLayout from 'wgsl-struct:sky/light/Light';
import { View } from '../core/camera/view.ts';
import { asSnowError, SnowError } from '../core/error.ts';
import { Frame } from '../core/gpu/frame.ts';
import { Gpu } from '../core/gpu/gpu.ts';
import { viewOf } from '../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../core/gpu/structs.ts';
import { encodedFromLinear, linearColor, scale, type Vec2 } from '../core/math.ts';
import { defaultsOf, mergeGroup } from '../core/options/merge.ts';
import { resolve } from '../core/options/resolve.ts';
import { fullnessOf } from '../core/science/snowfall.ts';
import { saltOf } from '../core/settings.ts';
import { Turns } from '../core/turns.ts';
import { generateCrystals } from '../systems/flakes/crystals.ts';
import { Flakes } from '../systems/flakes/flakes.ts';
import { Wind } from '../systems/wind/wind.ts';
import type { LayerFrame, LayerHost, SnowLayer } from './api.ts';
import { checkFrame, checkHost } from './checks.ts';
import { HostDepth } from './host-depth.ts';
import { type LayerOptions, type LayerSettings, layerSchema } from './options.ts';

/** What an `auto` count comes to: the host has its own work to fit in the frame. */
const USUAL_COUNT = 250_000;
/** In seconds. A longer step is a hidden tab or a stall, and the snow carries on from where it was. */
const LONGEST_STEP = 0.25;

const asView = <T>(target: GPUTexture | T): GPUTextureView | T =>
  target instanceof GPUTexture ? viewOf(target) : target;

class Layer implements SnowLayer {
  private settings = defaultsOf(layerSchema) as LayerSettings;
  private readonly view: View;
  private readonly flakes: Flakes;
  private readonly wind: Wind;
  private readonly light: StructBuffer;
  private size: Vec2 = [1, 1];
  private time = 0;
  private readonly turns = new Turns();
  private destroyed = false;

  constructor(
    private readonly gpu: Gpu,
    private readonly host: LayerHost,
    private readonly depth: HostDepth,
    crystals: GPUTexture,
  ) {
    const { colorFormat: format, sampleCount = 1 } = host;
    this.view = new View(gpu);
    this.flakes = new Flakes(gpu, {
      view: this.view,
      format,
      scenery: { crystals, company: {} },
      host: { sampleCount },
    });
    this.wind = new Wind(gpu, this.flakes.volume);
    this.light = uniforms(gpu, lightLayout);
  }

  get options(): LayerSettings {
    return structuredClone(this.settings);
  }

  record(encoder: GPUCommandEncoder, given: LayerFrame): void {
    const { flakes, wind } = this;
    this.assertAlive();
    checkFrame(given, this.host);
    const { width, height } = given.depth;
    if (width !== this.size[0] || height !== this.size[1]) this.configure([width, height]);
    const dt = Math.min(given.dt, LONGEST_STEP);
    const view = asView(given.color);
    this.time += dt;
    const frame = new Frame(encoder, dt, this.time, view);

    this.view.adopt(given.viewMatrix, given.projectionMatrix, this.size);
    flakes.volume.place();
    wind.advance(frame);
    flakes.advance(frame, { ...wind.field, ...this.depth.convert(frame, given), light: this.light.buffer });
    const target = {
      view,
      resolveTarget: asView(given.resolveTarget),
      loadOp: 'load',
      storeOp: 'store',
    } as const;
    frame.render('snow', { colorAttachments: [target] }, (pass) => flakes.drawInFront(pass));
  }

  set(patch: LayerOptions): Promise<void> {
    return this.turns.take(() => this.apply(patch).catch((error) => Promise.reject(asSnowError(error))));
  }

  destroy(): void {
    this.destroyed = true;
    this.turns.whenIdle(() => this.gpu.releaseAll());
  }

  private assertAlive(): void {
    if (this.destroyed)
      throw new SnowError('destroyed', 'This layer was destroyed. Call createSnowLayer for a new one.');
  }

  private async apply(patch: LayerOptions): Promise<void> {
    this.assertAlive();
    const settings = mergeGroup(layerSchema, this.settings, patch, '') as LayerSettings;
    const { color, brightness, ...weather } = settings;
    const { count } = settings.flakes;
    const { rate } = settings.weather;
    await this.flakes.prepare(
      resolve(weather),
      count === 'auto' || rate === 0 ? Math.ceil(USUAL_COUNT * fullnessOf(rate)) : count,
    );
    this.assertAlive();
    this.settings = settings;
    this.configure(this.size);
    const light = scale(linearColor(color), brightness);
    // A plain 8-bit target, such as a canvas, holds sRGB-encoded colours and does not encode them itself.
    this.light.write({
      ambient: /(8|a2)unorm$/.test(this.host.colorFormat) ? light.map(encodedFromLinear) : light,
    });
  }

  private configure(size: Vec2): void {
    const { color: _color, brightness: _brightness, ...weather } = this.settings;
    const settings = { options: resolve(weather), salt: saltOf(weather.seed), size };
    this.size = size;
    this.flakes.configure(settings);
    this.wind.configure(settings);
  }
}

/** Makes falling snow for a host's own WebGPU frames. It owns no canvas and no loop. */
export async function createSnowLayer(host: LayerHost, options: LayerOptions = {}): Promise<SnowLayer> {
  checkHost(host);
  const gpu = new Gpu(host.device);
  try {
    const layer = new Layer(
      gpu,
      { ...host },
      ...(await Promise.all([HostDepth.create(gpu), generateCrystals(gpu)])),
    );
    await layer.set(options);
    return layer;
  } catch (error) {
    gpu.releaseAll();
    throw asSnowError(error);
  }
}
