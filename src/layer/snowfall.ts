import lightLayout from 'wgsl-struct:world/daylight/Daylight';
import { View } from '../core/camera/view.ts';
import { asSnowError, SnowError } from '../core/error.ts';
import { backlogOf } from '../core/gpu/deferred.ts';
import { Frame } from '../core/gpu/frame.ts';
import { Gpu } from '../core/gpu/gpu.ts';
import { reserve } from '../core/gpu/holdings.ts';
import type { Bindings } from '../core/gpu/pipeline.ts';
import { viewOf } from '../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms, wordOffset } from '../core/gpu/structs.ts';
import { linearColor, scale, type Vec2, type Vec3 } from '../core/math.ts';
import type { Group } from '../core/options/fields.ts';
import { defaultsOf, mergeGroup } from '../core/options/merge.ts';
import { resolve } from '../core/options/resolve.ts';
import { fullnessOf } from '../core/science/snowfall.ts';
import { checkPixels, type Detail, MOST_PIXELS, type Settings, saltOf } from '../core/settings.ts';
import { TaskQueue } from '../core/task-queue.ts';
import type { Light } from '../core/world.ts';
import type { Emitters } from '../snow/emitters/emitters.ts';
import { generateCrystals } from '../snow/flakes/crystals.ts';
import { Flakes } from '../snow/flakes/flakes.ts';
import { Wind } from '../snow/wind/wind.ts';
import { World } from '../snow/world.ts';
import type { LayerFrame, LayerHost } from './api.ts';
import { type Camera, cameraOf } from './camera.ts';
import { checkFrame } from './checks.ts';
import { HostDepth, needsDepthAsFloats } from './host-depth.ts';
import type { LayerSettings } from './options.ts';

/** What an `auto` count comes to: the host has its own work to fit in the frame. */
const USUAL_COUNT = 250_000;
/** In seconds. A longer step is a hidden tab or a stall, and the snow carries on from where it was. */
export const LONGEST_STEP = 0.25;
const NO_SIZE: Vec2 = [1, 1];
const LARGEST_SIZE: Vec2 = [MOST_PIXELS, 1];
/** The host draws all surfaces, so none of this is read. */
const NO_DETAIL: Detail = { shading: 'plain', patchCells: 4, clipmapSide: 128 };

const asView = <T>(target: GPUTexture | T): GPUTextureView | T =>
  target instanceof GPUTexture ? viewOf(target) : target;

/** Depths between which there is no fog. */
const NO_FOG: Vec3 = [1e9, 2e9, 0];

/** What may be known of a host beyond what the layer's API takes. */
export interface HostFrame extends Omit<LayerFrame, 'lights'> {
  lights: Light[];
  /** What white gives back of the sun; and of all else, as one texel of four floats. Without them, flakes shine by themselves. */
  daylight?: { toSun: Vec3; sun: Vec3; ambient: GPUTexture };
  /** See `World` in wgsl/world/world.wgsl. */
  fog?: Vec3;
  groundLevel?: number;
}

interface Setup {
  host: LayerHost;
  /** Of its options, which are at least the layer's. */
  schema: Group;
  /** What an error calls it after `destroy`. */
  destroyed: string;
  createEmitters?(gpu: Gpu, view: View, flakes: Flakes): Emitters;
}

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

/** Falling snow in another engine's frame: what the layer and the three.js entry share. */
export class HostedSnowfall<Chosen extends LayerSettings> {
  chosen: Chosen;
  readonly flakes: Flakes;
  readonly emitters: Emitters | undefined;
  private readonly view: View;
  private readonly world: World;
  private readonly wind: Wind;
  private readonly light: StructBuffer;
  private readonly depth: HostDepth;
  private size = NO_SIZE;
  private refusal: { size: Vec2; error?: unknown } | undefined;
  private time = 0;
  readonly turns = new TaskQueue();
  destroyed = false;

  private constructor(
    readonly gpu: Gpu,
    private readonly setup: Setup,
    crystals: GPUTexture,
  ) {
    const { colorFormat: format, sampleCount = 1 } = setup.host;
    this.chosen = defaultsOf(setup.schema) as Chosen;
    this.view = new View(gpu);
    this.flakes = new Flakes(gpu, {
      view: this.view,
      format,
      crystals,
      host: { sampleCount },
    });
    this.emitters = setup.createEmitters?.(gpu, this.view, this.flakes);
    this.world = new World(gpu, this.view);
    this.wind = new Wind(gpu, this.flakes.volume);
    this.depth = new HostDepth(gpu);
    this.light = uniforms(gpu, lightLayout);
  }

  /** Call `set` before anything else. */
  static async create<Chosen extends LayerSettings>(setup: Setup): Promise<HostedSnowfall<Chosen>> {
    // A plain 8-bit target, such as a canvas, holds sRGB-encoded colours and does not encode them itself.
    const ENCODES = /(8|a2)unorm$/.test(setup.host.colorFormat);
    const { device } = setup.host;
    const DEPTH_AS_FLOATS = needsDepthAsFloats(device);
    const gpu = new Gpu(device, {
      HAS_HOST: true,
      HAS_LIGHTS: true,
      ANY_CAMERA: true,
      ENCODES,
      DEPTH_AS_FLOATS,
    });
    try {
      const crystals = await generateCrystals(gpu);
      return await gpu.checked(
        () => new HostedSnowfall<Chosen>(gpu, setup, crystals),
        ['The snow', 'Free some of it.'],
      );
    } catch (error) {
      gpu.releaseAll();
      throw asSnowError(error);
    }
  }

  record(encoder: GPUCommandEncoder, given: HostFrame): void {
    const { flakes, wind, emitters } = this;
    this.assertAlive();
    checkFrame(given, this.setup.host);
    const size: Vec2 = [given.depth.width, given.depth.height];
    if (this.refuses(size)) return;
    if (String(size) !== String(this.size) || this.size === NO_SIZE) this.resize(size);
    const dt = Math.min(given.dt, LONGEST_STEP);
    const view = asView(given.color);
    this.time += dt;
    const frame = new Frame(encoder, dt, this.time, view);

    const camera = cameraOf(given, given.groundLevel);
    this.view.adopt(camera, this.size, given.depth.sampleCount);
    if (camera.span !== flakes.volume.evenSpan) {
      flakes.volume.evenSpan = camera.span;
      this.configure();
    }
    flakes.volume.place();
    wind.advance(frame);
    const surroundings = {
      ...wind.field,
      ...this.placeWorld(frame, given, camera),
      ...this.depth.bindingsFor(given.depth),
      // Without a map of heights, none is read.
      hostHeights: given.overhead?.texture ?? this.depth.spareSingle,
    };
    flakes.advance(frame, surroundings, this.world.lights);
    emitters?.advance(frame, flakes.bindings);
    const target = {
      view,
      resolveTarget: asView(given.resolveTarget),
      loadOp: 'load',
      storeOp: 'store',
    } as const;
    frame.render('snow', { colorAttachments: [target] }, (pass) => {
      emitters?.draw(pass);
      flakes.drawInFront(pass);
    });
  }

  /** `prepare` compiles what else the new options need, before they apply. */
  set(patch: unknown, prepare?: (chosen: Chosen) => Promise<void>): Promise<void> {
    return this.turns.take(() =>
      this.apply(patch, prepare).catch((error) => Promise.reject(asSnowError(error))),
    );
  }

  destroy(): void {
    this.destroyed = true;
    this.turns.whenIdle(() => this.gpu.releaseAll());
  }

  assertAlive(): void {
    if (this.destroyed) throw new SnowError('destroyed', this.setup.destroyed);
  }

  private placeWorld(frame: Frame, given: HostFrame, { eye, ahead }: Camera): Bindings {
    const { world, light } = this;
    const { lights, daylight, overhead, fog = NO_FOG } = given;
    const { center = [0, 0], size = [1, 1], scale: heightScale = 1, offset = 0 } = overhead ?? {};
    const shines = this.emitters?.lights;
    world.place([shines?.prop ?? {}, { lights }], this.wind.mean);
    shines?.copyInto(frame, world.uniforms.buffer);
    world.uniforms.write({
      heightWindow: [
        center[0] - size[0] / 2 - eye[0],
        center[1] - size[1] / 2 - eye[2],
        1 / size[0],
        1 / size[1],
      ],
      heightLaw: [overhead ? heightScale : 0, offset - eye[1]],
      fog,
      eyeAhead: ahead,
    });
    const { color, brightness } = this.chosen;
    const { toSun = [0, 1, 0], sun = [0, 0, 0], ambient } = daylight ?? {};
    light.write({
      toSun,
      sun,
      ambient: Array(3).fill(brightness),
      tint: scale(linearColor(color), ambient ? brightness : 1),
    });
    if (ambient)
      frame.encoder.copyTextureToBuffer(
        { texture: ambient },
        { buffer: light.buffer, offset: 4 * wordOffset(lightLayout, 'ambient') },
        [1, 1],
      );
    return { ...world.bindings, daylight: light.buffer };
  }

  private async apply(patch: unknown, prepare?: (chosen: Chosen) => Promise<void>): Promise<void> {
    this.assertAlive();
    const chosen = mergeGroup(this.setup.schema, this.chosen, patch, '') as Chosen;
    await prepare?.(chosen);
    await this.emitters?.prepare(settingsFor(chosen, this.size));
    // Flakes are drawn another way where they are sparse, and the host's next frame may be of any size.
    await Promise.all([NO_SIZE, LARGEST_SIZE].map((size) => this.flakes.prepare(settingsFor(chosen, size))));
    await backlogOf(this.gpu).compileExtras();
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
    this.emitters?.configure(settings);
  }
}
