import lookLayout from 'wgsl-struct:flakes/sighting/Look';
import type { View } from '../../core/camera/view.ts';
import type { Switches } from '../../core/gpu/compile.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { RADIANCE_FORMAT } from '../../core/gpu/opaque.ts';
import type { Bindings, Painter } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import type { Options } from '../../core/options/schema.ts';
import type { FlakeReading } from '../../core/readings.ts';
import type { Company, Settings } from '../../core/settings.ts';
import { FlakeBins } from './bins.ts';
import { compileLanding, Landing, type LandingPrograms } from './landing.ts';
import {
  BEHIND,
  compileFlatLayer,
  compileLayer,
  compilePlainSplats,
  type DrawLayer,
  type DrawPath,
  FRONT,
} from './layer.ts';
import { lookOf } from './look.ts';
import {
  AIR,
  compileFlakeKernels,
  type FlakeKernels,
  FlakeSimulation,
  type Medium,
  type Variant,
} from './simulation.ts';
import { FlakeVolume } from './volume.ts';

interface FlakesSetup {
  view: View;
  /** The format of the finished picture. */
  format: GPUTextureFormat;
  /** Given for lit, shaped flakes over ground: the crystal atlas, and what else the scene holds. */
  scenery?: { crystals: GPUTexture; company: Company };
  /** Given for flakes that are not in the open air. */
  medium?: Medium;
  /** Given for flakes in another engine's frame: the samples in a pixel of its target. */
  host?: { sampleCount: number };
}

/** Stand-ins for the resources that a scene may have none of. */
function blanks(gpu: Gpu): Bindings {
  const { blank, blankTexture: texture } = gpu;
  return {
    light: blank,
    ball: blank,
    car: blank,
    fire: blank,
    wind: blank,
    floorWindow: blank,
    floorHeights: blank,
    wakes: blank,
    showers: blank,
    touchdowns: gpu.buffer('Flakes.blank', blank.size),
    sceneDepth: texture,
    crystals: texture,
  };
}

/** The pipelines for one drawing path and one variant. */
interface Programs {
  path: DrawPath;
  kernels: FlakeKernels;
  plainSplats: Painter | undefined;
  front: DrawLayer;
  behind: DrawLayer | undefined;
  landing: LandingPrograms | undefined;
}

/** The falling snow: where it is, how it moves and how it is drawn. */
export class Flakes {
  readonly volume: FlakeVolume;
  private readonly simulation: FlakeSimulation;
  private readonly bins: FlakeBins;
  private readonly landing: Landing | undefined;
  private readonly look: StructBuffer;
  private readonly constant: Bindings;
  private current: (Programs & { key: string }) | undefined;
  /** What the latest step was bound with, which its drawing and any spray use too. */
  bindings: Bindings = {};
  /** A flat medium may hold back all but so many. */
  inPlay = Infinity;

  constructor(
    private readonly gpu: Gpu,
    private readonly setup: FlakesSetup,
  ) {
    const { view, scenery, medium, host } = setup;
    this.volume = new FlakeVolume(gpu, view);
    this.simulation = new FlakeSimulation(gpu, medium ?? AIR);
    this.bins = new FlakeBins(gpu, scenery?.company ?? {});
    this.landing = scenery && !medium && !host ? new Landing(gpu) : undefined;
    this.look = uniforms(gpu, lookLayout);
    this.constant = {
      ...blanks(gpu),
      ...(scenery && { crystals: scenery.crystals }),
      ...this.landing?.bindings,
      ...view.bindings,
      ...this.volume.bindings,
      ...this.simulation.bindings,
      look: this.look.buffer,
      linear: gpu.linearSampler(),
    };
  }

  private get programs(): Programs {
    if (!this.current) throw new Error('Flakes must be prepared before they are used.');
    return this.current;
  }

  get stored(): number {
    return this.simulation.store.count;
  }

  /** Of those in play. */
  get count(): number {
    return Math.min(this.stored, this.inPlay);
  }

  /** For other shaders that are lit and hidden as flakes are. */
  get switches(): Switches {
    const { scenery } = this.setup;
    return { ...scenery?.company, SCENIC: scenery !== undefined };
  }

  /** The part of a change that takes time or can fail. `configure` completes it. */
  async prepare({ flakes: { draw, volume, diameter }, weather }: Options, count: number): Promise<void> {
    const { scenery, medium, host } = this.setup;
    const variant = {
      ...scenery?.company,
      SCENIC: scenery !== undefined,
      HOSTED: host !== undefined,
      FOLLOWS: volume === 'auto' && !medium,
      IN_GLOBE: medium?.inGlobe ?? false,
      NATURAL: diameter === 'auto',
      HAS_CLOUDS: this.landing !== undefined && weather.clouds.length > 0,
    };
    const key = String([draw, ...Object.values(variant)]);
    const programs =
      this.current?.key === key ? this.current : { key, ...(await this.compile(draw, variant)) };
    await this.simulation.store.resize(count);
    this.current = programs;
  }

  configure(settings: Pick<Settings, 'options' | 'salt' | 'size'>): void {
    const { options } = settings;
    this.simulation.configure(settings);
    this.bins.resize(settings.size);
    if (this.volume.configure(options.flakes.volume)) this.simulation.store.unseed();
    this.landing?.configure(settings, this.count);
    const { scenery, medium } = this.setup;
    const place = medium?.inGlobe ? 'globe' : scenery && !medium ? 'outdoors' : 'elsewhere';
    this.look.write(lookOf(options, this.count, place));
  }

  /** Moves the flakes through their surroundings, and if the frame draws, readies them for that. */
  advance(frame: Frame, surroundings: Bindings): void {
    const bins = frame.picture !== undefined && this.programs.path === 'hybrid' && !this.setup.medium?.flat;
    if (bins) this.bins.clear(frame);
    this.bindings = { ...this.constant, ...this.bins.bindings, ...surroundings };
    this.simulation.advance(frame, this.programs.kernels, this.bindings, bins);
    if (this.programs.landing) this.landing?.advance(frame, this.programs.landing, this.bindings);
  }

  /** Starts a picture of plain flakes, on the frame's `encodedPicture`, with those that were splatted. */
  drawOnBlack(pass: GPURenderPassEncoder): void {
    this.programs.plainSplats?.cover(pass, this.bindings);
  }

  /** Draws the flakes beyond the glass into the scene's light. */
  drawBehind(pass: GPURenderPassEncoder): void {
    this.programs.behind?.(pass, this.bindings, this.simulation.store.chunks);
  }

  /** Draws all other flakes onto the picture. */
  drawInFront(pass: GPURenderPassEncoder): void {
    if (this.programs.landing) this.landing?.draw(pass, this.programs.landing, this.bins, this.bindings);
    this.programs.front(pass, this.bindings, this.simulation.store.chunks);
  }

  async read(): Promise<FlakeReading> {
    const { count, volume } = this;
    const all = await this.simulation.read(this.programs.kernels, {
      position: volume.origin,
      axes: volume.axes,
    });
    return {
      position: all.position.subarray(0, 3 * count),
      velocity: all.velocity.subarray(0, 3 * count),
      diameter: all.diameter.subarray(0, count),
    };
  }

  private async compile(path: DrawPath, variant: Variant): Promise<Programs> {
    const { gpu, bins } = this;
    const { format, scenery, host, medium = AIR } = this.setup;
    const [kernels, plainSplats, front, behind, landing] = await Promise.all([
      compileFlakeKernels(gpu, medium, variant),
      !scenery && path === 'hybrid' ? compilePlainSplats(gpu, format) : undefined,
      medium.flat
        ? compileFlatLayer(gpu, medium.flat, format, variant, () => this.count)
        : compileLayer(gpu, bins, { layer: FRONT, format, ...host }, path, variant),
      scenery?.company.HAS_BALL &&
        compileLayer(gpu, bins, { layer: BEHIND, format: RADIANCE_FORMAT }, path, variant),
      this.landing && compileLanding(gpu, format, variant),
    ]);
    return { path, kernels, plainSplats, front, behind, landing };
  }
}
