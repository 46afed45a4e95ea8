import lightLayout from 'wgsl-struct:world/daylight/Daylight';
import { View } from '../core/camera/view.ts';
import { asSnowError, SnowError } from '../core/error.ts';
import { Frame } from '../core/gpu/frame.ts';
import { Gpu } from '../core/gpu/gpu.ts';
import { reserve } from '../core/gpu/holdings.ts';
import { viewOf } from '../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../core/gpu/structs.ts';
import { encodedFromLinear, linearColor, scale, type Vec2 } from '../core/math.ts';
import { defaultsOf, mergeGroup } from '../core/options/merge.ts';
import { resolve } from '../core/options/resolve.ts';
import { fullnessOf } from '../core/science/snowfall.ts';
import { checkPixels, type Detail, type Settings, saltOf } from '../core/settings.ts';
import { Turns } from '../core/turns.ts';
import { generateCrystals } from '../systems/flakes/crystals.ts';
import { Flakes } from '../systems/flakes/flakes.ts';
import { Wind } from '../systems/wind/wind.ts';
import type { LayerFrame, LayerHost, SnowLayer } from './api.ts';
import { checkDevice, checkFrame, checkHost } from './checks.ts';
import { HostDepth } from './host-depth.ts';
import { type LayerOptions, type LayerSettings, layerSchema } from './options.ts';

/** What an `auto` count comes to: the host has its own work to fit in the frame. */
const USUAL_COUNT = 250_000;
/** In seconds. A longer step is a hidden tab or a stall, and the snow carries on from where it was. */
const LONGEST_STEP = 0.25;
const NO_SIZE: Vec2 = [1, 1];
/** The host draws all surfaces, so none of this is read. */
const NO_DETAIL: Detail = { shading: 'plain', patchCells: 4, clipmapSide: 128 };

const asView = <T>(target: GPUTexture | T): GPUTextureView | T =>
  target instanceof GPUTexture ? viewOf(target) : target;

function settingsFor(
  { color: _color, brightness: _brightness, ...chosen }: LayerSettings,
  size: Vec2,
): Settings {
  const { flakes, weather, seed } = chosen;
  const count =
    flakes.count === 'auto' || weather.rate === 0
      ? Math.ceil(USUAL_COUNT * fullnessOf(weather.rate))
      : flakes.count;
  return { options: resolve(chosen), salt: saltOf(seed), size, count, detail: NO_DETAIL, files: {} };
}

class Layer implements SnowLayer {
  private chosen = defaultsOf(layerSchema) as LayerSettings;
  private readonly view: View;
  private readonly flakes: Flakes;
  private readonly wind: Wind;
  private readonly light: StructBuffer;
  private size = NO_SIZE;
  private refusal: { size: Vec2; error?: unknown } | undefined;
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
      crystals,
      host: { sampleCount },
    });
    this.wind = new Wind(gpu, this.flakes.volume);
    this.light = uniforms(gpu, lightLayout);
  }

  get options(): LayerSettings {
    return structuredClone(this.chosen);
  }

  record(encoder: GPUCommandEncoder, given: LayerFrame): void {
    const { flakes, wind } = this;
    this.assertAlive();
    checkFrame(given, this.host);
    const size: Vec2 = [given.depth.width, given.depth.height];
    if (this.refuses(size)) return;
    if (String(size) !== String(this.size) || this.size === NO_SIZE) this.resize(size);
    const dt = Math.min(given.dt, LONGEST_STEP);
    const view = asView(given.color);
    this.time += dt;
    const frame = new Frame(encoder, dt, this.time, view);

    this.view.adopt(given.viewMatrix, given.projectionMatrix, this.size);
    flakes.volume.place();
    wind.advance(frame);
    flakes.advance(frame, {
      ...wind.field,
      ...this.depth.convert(frame, given),
      daylight: this.light.buffer,
    });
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
    const chosen = mergeGroup(layerSchema, this.chosen, patch, '') as LayerSettings;
    await this.flakes.prepare(settingsFor(chosen, this.size));
    // The host may change its size while the device answers.
    for (let fitted: Vec2 | undefined; fitted !== this.size; ) {
      fitted = this.size;
      const change = reserve(this.gpu, settingsFor(chosen, fitted));
      await change.granted;
      this.assertAlive();
      if (fitted === this.size) change.make();
      else change.withdraw();
    }
    this.chosen = chosen;
    this.configure();
    const light = scale(linearColor(chosen.color), chosen.brightness);
    // A plain 8-bit target, such as a canvas, holds sRGB-encoded colours and does not encode them itself.
    this.light.write({
      ambient: /(8|a2)unorm$/.test(this.host.colorFormat) ? light.map(encodedFromLinear) : light,
    });
  }

  /** The host's frame cannot wait for the device's answer. If that is no, the next `record` says so. */
  private resize(size: Vec2): void {
    checkPixels('A target', size);
    const change = reserve(this.gpu, settingsFor(this.chosen, size));
    change.make();
    this.size = size;
    this.configure();
    change.granted.catch((error) => {
      if (this.size !== size) return;
      this.size = NO_SIZE;
      this.refusal = { size, error };
    });
  }

  /** True at a size that did not fit, which it throws for once. */
  private refuses(size: Vec2): boolean {
    if (String(size) !== String(this.refusal?.size)) return false;
    const error = this.refusal?.error;
    this.refusal = { size };
    if (error) throw error;
    return true;
  }

  private configure(): void {
    const settings = settingsFor(this.chosen, this.size);
    this.flakes.configure(settings);
    this.wind.configure(settings);
  }
}

/** Makes falling snow for a host's own WebGPU frames. It owns no canvas and no loop. */
export async function createSnowLayer(host: LayerHost, options: LayerOptions = {}): Promise<SnowLayer> {
  checkHost(host);
  checkDevice(host.device);
  const gpu = new Gpu(host.device);
  try {
    const parts = await Promise.all([HostDepth.create(gpu), generateCrystals(gpu)]);
    const layer = await gpu.checked(
      () => new Layer(gpu, { ...host }, ...parts),
      ['The layer', 'Free some of it.'],
    );
    await layer.set(options);
    return layer;
  } catch (error) {
    gpu.releaseAll();
    throw asSnowError(error);
  }
}
