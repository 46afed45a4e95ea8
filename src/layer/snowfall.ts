import lightLayout from 'wgsl-struct:world/daylight/Daylight';
import { View } from '../core/camera/view.ts';
import { asSnowError } from '../core/error.ts';
import type { Files } from '../core/files/forms.ts';
import { noteTarget } from '../core/gpu/any-target.ts';
import { backlogOf } from '../core/gpu/deferred.ts';
import { Frame } from '../core/gpu/frame.ts';
import { Gpu } from '../core/gpu/gpu.ts';
import { reserve } from '../core/gpu/holdings.ts';
import { type Bindings, viewOf } from '../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms, wordOffset } from '../core/gpu/structs.ts';
import { linearColor, scale, type Vec2 } from '../core/math.ts';
import { defaultsOf } from '../core/options/merge.ts';
import { resolve } from '../core/options/resolve.ts';
import { checkPixels, type Detail, MOST_PIXELS, type Settings, saltOf } from '../core/settings.ts';
import type { Emitters } from '../snow/emitters/emitters.ts';
import type { DepthKind } from '../snow/flakes/bins.ts';
import { generateCrystals } from '../snow/flakes/crystals.ts';
import { Flakes } from '../snow/flakes/flakes.ts';
import { Wind } from '../snow/wind/wind.ts';
import { World } from '../snow/world.ts';
import type { LayerHost } from './api.ts';
import { type HostPicture, type HostStep, LONGEST_STEP } from './frames.ts';
import { HostDepth, needsDepthAsFloats } from './host-depth.ts';
import { countOf, type LayerSettings, layerSchema } from './options.ts';

const NO_SIZE: Vec2 = [1, 1];
const LARGEST_SIZE: Vec2 = [MOST_PIXELS, 1];
/** `Settings` requires this, but the host draws all surfaces, so none of it is read. */
const NO_DETAIL: Detail = { shading: 'plain', steadied: false, patchCells: 4, clipmapSide: 128 };

const asView = <T>(target: GPUTexture | T): GPUTextureView | T =>
  target instanceof GPUTexture ? viewOf(target) : target;

interface Setup {
  host: LayerHost;
  createEmitters?(gpu: Gpu, view: View, flakes: Flakes): Emitters;
}

/** What a host decides beside the options. */
export interface Provisions {
  /** The number of flakes for a count of `auto`, in a full snowfall. */
  usualCount: number;
  files: Files;
}

function settingsFor(
  { color: _color, brightness: _brightness, ...chosen }: LayerSettings,
  { usualCount, files }: Provisions,
  size: Vec2,
): Settings {
  const count = countOf(chosen, usualCount);
  return { options: resolve(chosen), salt: saltOf(chosen.seed), size, count, detail: NO_DETAIL, files };
}

/** The values of `View.paneSide` in wgsl/lib/view.wgsl. */
const PANE_SIDES = { behind: 1, before: -1 };

const isSameSize = (a: Vec2, b: Vec2): boolean => a[0] === b[0] && a[1] === b[1];

function depthKindOf({ camera, depth, glass }: HostPicture): DepthKind {
  if (glass || camera.depthTilt.some(Boolean)) return 'any';
  return depth.sampleCount > 1 ? 'multisampled' : 'single';
}

/** Falling snow in another engine's frame: what the layer and the three.js entry share. */
export class HostedSnowfall {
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
  private chosen = defaultsOf(layerSchema) as LayerSettings;
  private provisions: Provisions = { usualCount: 0, files: {} };

  private constructor(
    readonly gpu: Gpu,
    setup: Setup,
    crystals: GPUTexture,
  ) {
    const { colorFormat: format, sampleCount = 1 } = setup.host;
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

  /** Call `apply` before anything else. */
  static async create(setup: Setup): Promise<HostedSnowfall> {
    // A unorm target without `-srgb`, such as a canvas, holds sRGB-encoded colours but does not encode them
    // itself.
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
        () => new HostedSnowfall(gpu, setup, crystals),
        ['The snow', 'Free some of it.'],
      );
    } catch (error) {
      gpu.releaseAll();
      throw asSnowError(error);
    }
  }

  /** Allocates for pictures of up to as many pixels as `size`. Returns false if that size ran out of memory before. */
  fit(size: Vec2): boolean {
    if (this.refuses(size)) return false;
    if (!isSameSize(size, this.size) || this.size === NO_SIZE) this.resize(size);
    return true;
  }

  /** Advances and lights the flakes and the particles. */
  step(encoder: GPUCommandEncoder, given: HostStep): void {
    const { flakes, wind, emitters } = this;
    const { camera } = given;
    const dt = Math.min(given.dt, LONGEST_STEP);
    this.time += dt;
    const frame = new Frame(encoder, dt, this.time);
    this.view.adopt(camera);
    if (camera.span !== flakes.volume.evenSpan) {
      flakes.volume.evenSpan = camera.span;
      this.configure();
    }
    flakes.volume.place();
    wind.advance(frame);
    const surroundings = {
      ...wind.field,
      ...this.placeWorld(frame, given),
      // Without a map of heights, none is read.
      hostHeights: given.overhead?.texture ?? this.depth.spareSingle,
    };
    flakes.advance(frame, surroundings, this.world.lights);
    emitters?.advance(frame, flakes.bindings);
  }

  /** Draws them as the latest step left them. Call `fit` first, and submit the encoder before the next call. */
  draw(encoder: GPUCommandEncoder, picture: HostPicture): void {
    const { flakes, emitters } = this;
    const { depth, glass, scissor, target } = picture;
    const { width, height } = depth;
    this.view.drawBy(picture.camera, {
      size: [width, height],
      viewport: picture.viewport ?? { x: 0, y: 0, width, height },
      depthSamples: depth.sampleCount,
      paneSide: glass ? PANE_SIDES[glass.side] : 0,
    });
    const frame = new Frame(encoder, 0, this.time);
    const depths = this.depth.bindingsFor(depth, glass?.distances);
    flakes.bin(frame, depths, depthKindOf(picture));
    emitters?.list(frame, depths);
    const attachment = {
      view: asView(picture.color),
      resolveTarget: asView(picture.resolveTarget),
      loadOp: 'load',
      storeOp: 'store',
    } as const;
    frame.render('snow', { colorAttachments: [attachment] }, (pass) => {
      if (target) noteTarget(pass, target);
      if (scissor) pass.setScissorRect(scissor.x, scissor.y, scissor.width, scissor.height);
      emitters?.draw(pass);
      if (picture.isClear) emitters?.draw(pass, 'intoAlpha');
      flakes.drawInFront(pass);
    });
  }

  /** Compiles and allocates all that some options need, and then applies them. Make one call at a time. */
  async apply(chosen: LayerSettings, provisions: Provisions): Promise<void> {
    const settingsAt = (size: Vec2): Settings => settingsFor(chosen, provisions, size);
    await this.emitters?.prepare(settingsAt(this.size));
    // Flakes are drawn another way where they are sparse, and the host's next frame may be of any size.
    await Promise.all([NO_SIZE, LARGEST_SIZE].map((size) => this.flakes.prepare(settingsAt(size))));
    await backlogOf(this.gpu).compileExtras();
    // The host may change its size while the device answers.
    let fitted: Vec2 | undefined;
    while (fitted !== this.size) {
      fitted = this.size;
      const change = reserve(this.gpu, settingsAt(fitted));
      await change.granted;
      if (fitted === this.size) change.make();
      else change.withdraw();
    }
    this.chosen = chosen;
    this.provisions = provisions;
    this.configure();
  }

  private placeWorld(frame: Frame, given: HostStep): Bindings {
    const { world } = this;
    const { lights, daylight, overhead, fog } = given;
    const { eye, ahead } = given.camera;
    const { center = [0, 0], size = [1, 1], scale: heightScale = 1, offset = 0 } = overhead ?? {};
    const emitterLights = this.emitters?.lights;
    world.place([emitterLights?.prop ?? {}, { lights }], this.wind.mean);
    emitterLights?.copyInto(frame, world.uniforms.buffer);
    world.uniforms.write({
      heightWindow: [
        center[0] - size[0] / 2 - eye[0],
        center[1] - size[1] / 2 - eye[2],
        1 / size[0],
        1 / size[1],
      ],
      heightScale: overhead ? heightScale : 0,
      heightOffset: offset - eye[1],
      fogRange: fog.range,
      fogDensity: fog.density,
      eyeAhead: ahead,
    });
    this.writeDaylight(frame, daylight);
    return { ...world.bindings, daylight: this.light.buffer };
  }

  private writeDaylight(frame: Frame, daylight: HostStep['daylight']): void {
    const { light } = this;
    const { color, brightness } = this.chosen;
    const { toSun = [0, 1, 0], sun = [0, 0, 0], ambient } = daylight ?? {};
    // Without daylight, flakes shine by themselves at `brightness`. A texture's ambient is copied over that below.
    light.write({
      toSun,
      sun,
      ambient: ambient instanceof GPUTexture || !ambient ? Array(3).fill(brightness) : ambient,
      tint: scale(linearColor(color), ambient ? brightness : 1),
    });
    if (ambient instanceof GPUTexture)
      frame.encoder.copyTextureToBuffer(
        { texture: ambient },
        { buffer: light.buffer, offset: 4 * wordOffset(lightLayout, 'ambient') },
        [1, 1],
      );
  }

  /** The host's frame cannot wait to learn whether the allocation succeeded. If it fails, the next `fit` throws. */
  private resize(size: Vec2): void {
    checkPixels('A target', size);
    const change = reserve(this.gpu, settingsFor(this.chosen, this.provisions, size));
    change.make();
    this.size = size;
    this.configure();
    change.granted.catch((error) => {
      if (this.size !== size) return;
      this.size = NO_SIZE;
      this.refusal = { size, error };
    });
  }

  /** True at a size whose allocation failed. The first such call throws that error instead. */
  private refuses(size: Vec2): boolean {
    if (!this.refusal || !isSameSize(size, this.refusal.size)) return false;
    const { error } = this.refusal;
    this.refusal = { size };
    if (error) throw error;
    return true;
  }

  private configure(): void {
    const settings = settingsFor(this.chosen, this.provisions, this.size);
    this.flakes.configure(settings);
    this.wind.configure(settings);
    this.emitters?.configure(settings);
  }
}
