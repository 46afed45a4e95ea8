import lookLayout from 'wgsl-struct:flakes/projection/Look';
import type { View } from '../../core/camera/view.ts';
import type { Switches } from '../../core/gpu/compile.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import { type Frame, onto } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { radianceFormatOf } from '../../core/gpu/opaque.ts';
import type { Bindings, RenderPipeline } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import type { FlakeReading } from '../../core/readings.ts';
import type { Settings } from '../../core/settings.ts';
import { FlakeBins, type SortPrograms } from './bins.ts';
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
import { isSparse, lookOf } from './look.ts';
import { AIR, type Medium } from './medium.ts';
import { compileFlakeKernels, type FlakeKernels, FlakeSimulation, type Variant } from './simulation.ts';
import { FlakeVolume } from './volume.ts';

interface FlakesSetup {
  view: View;
  /** The format of the finished picture. */
  format: GPUTextureFormat;
  /** Given for lit, shaped flakes: the atlas of their shapes. */
  crystals?: GPUTexture;
  /** Brings the world's maps of what is overhead up to date, at once. */
  mapOverhead?(): void;
  /** Given for flakes that are not in the open air. */
  medium?: Medium;
  /** Given for flakes in another engine's frame: the samples in a pixel of its target. */
  host?: { sampleCount: number };
}

/** The pipelines for one drawing path and one variant. */
interface Programs {
  kernels: FlakeKernels;
  sorting: SortPrograms | undefined;
  plainSplats: RenderPipeline | undefined;
  plainPoints: DrawLayer | undefined;
  front: DrawLayer;
  behind: DrawLayer | undefined;
  landing: Deferred<LandingPrograms> | undefined;
}

/** The falling snow: where it is, how it moves and how it is drawn. */
export class Flakes {
  readonly volume: FlakeVolume;
  private readonly simulation: FlakeSimulation;
  private readonly bins: FlakeBins;
  private readonly landing: Landing | undefined;
  private readonly look: StructBuffer;
  private readonly constant: Bindings;
  private readonly compiled = new Map<string, Programs>();
  private current: Programs | undefined;
  private sparse = false;
  /** What the latest step was bound with, which its drawing and any spray use too. */
  bindings: Bindings = {};
  /** A flat medium may hold back all but so many. */
  inPlay = Infinity;

  constructor(
    private readonly gpu: Gpu,
    private readonly setup: FlakesSetup,
  ) {
    const { view, crystals, medium } = setup;
    this.volume = new FlakeVolume(gpu, view);
    this.simulation = new FlakeSimulation(gpu, medium ?? AIR);
    this.bins = new FlakeBins(gpu, this.simulation.store, crystals !== undefined);
    this.landing = gpu.switches.HAS_TERRAIN ? new Landing(gpu, this.simulation.store) : undefined;
    this.look = uniforms(gpu, lookLayout);
    this.constant = {
      ...(crystals && { crystals }),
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
    return { SCENIC: this.setup.crystals !== undefined };
  }

  /** Compiles what some settings need. It changes nothing until they are configured. */
  async prepare(settings: Settings): Promise<void> {
    const kind = this.kindOf(settings);
    const key = JSON.stringify(kind);
    if (!this.compiled.has(key)) this.compiled.set(key, await this.compile(...kind));
  }

  configure(settings: Settings): void {
    const { options } = settings;
    this.current = this.compiled.get(JSON.stringify(this.kindOf(settings)));
    this.simulation.configure(settings);
    if (this.volume.configure(options.flakes.volume)) this.simulation.store.unseed();
    this.landing?.configure(settings);
    const { crystals, medium } = this.setup;
    this.sparse = this.current?.plainPoints !== undefined && isSparse(settings);
    this.look.write({
      ...lookOf(options, this.count, medium?.trueSizeCount ?? (crystals && !medium ? 'outdoors' : 'plain')),
      sparse: Number(this.sparse),
    });
  }

  /** Moves the flakes through their surroundings, and if the frame draws, readies them for that. */
  advance(frame: Frame, surroundings: Bindings): void {
    const { bins, landing, programs } = this;
    const sorting = frame.picture && programs.sorting;
    if (sorting && !this.sparse) bins.clear(frame);
    this.bindings = { ...this.constant, ...bins.bindings, ...landing?.bindings, ...surroundings };
    this.simulation.advance(
      frame,
      programs.kernels,
      this.bindings,
      sorting && ((pass, bindings, count) => bins.sort(pass, sorting, bindings, count)),
    );
  }

  /** Call after `advance`, over ground. */
  land(frame: Frame): void {
    const programs = this.programs.landing?.value;
    if (programs) this.landing?.advance(frame, programs, this.bindings);
  }

  /** Starts a picture of plain flakes with those that were splatted. False if their path splats none. */
  drawOnBlack(frame: Frame): boolean {
    const { plainSplats } = this.programs;
    if (!plainSplats || this.sparse || !frame.encodedPicture) return false;
    frame.render('picture', onto(frame.encodedPicture), (pass) => plainSplats.cover(pass, this.bindings));
    return true;
  }

  /** Draws the flakes beyond the lens into the scene's light. */
  drawBehind(pass: GPURenderPassEncoder): void {
    this.programs.behind?.(pass, this.bindings, this.simulation.store.chunks);
  }

  /** Draws all other flakes onto the picture. */
  drawInFront(pass: GPURenderPassEncoder): void {
    const landing = this.programs.landing?.value;
    if (landing) this.landing?.draw(pass, landing, this.bins, this.bindings);
    if (this.sparse) this.programs.plainPoints?.(pass, this.bindings, this.simulation.store.chunks);
    this.programs.front(pass, this.bindings, this.simulation.store.chunks);
  }

  async read(): Promise<FlakeReading> {
    const { count, volume } = this;
    this.setup.mapOverhead?.();
    const all = await this.simulation.read(
      this.programs.kernels,
      { ...this.constant, ...this.bindings },
      {
        position: volume.origin,
        axes: volume.axes,
      },
    );
    return {
      position: all.position.subarray(0, 3 * count),
      velocity: all.velocity.subarray(0, 3 * count),
      diameter: all.diameter.subarray(0, count),
    };
  }

  private kindOf({ options: { flakes, weather }, count }: Settings): [DrawPath, Variant] {
    const { crystals, medium } = this.setup;
    const variant = {
      SCENIC: crystals !== undefined,
      FOLLOWS: flakes.volume === 'auto' && !medium,
      NATURAL: flakes.diameter === 'auto',
      HAS_CLOUDS: this.landing !== undefined && weather.clouds.length > 0,
    };
    // With no flakes, any other path would leave a pass empty.
    return [count > 0 ? flakes.draw : 'hybrid', variant];
  }

  private async compile(path: DrawPath, variant: Variant): Promise<Programs> {
    const { gpu, bins } = this;
    const { format, crystals, host, medium = AIR } = this.setup;
    const plain = !crystals && path === 'hybrid';
    const [kernels, sorting, plainSplats, plainPoints, front, behind] = await Promise.all([
      compileFlakeKernels(gpu, medium, { ...variant, ...bins.switches }),
      path === 'hybrid' && !medium.flat ? bins.compile(medium.shaders.sort, variant) : undefined,
      plain ? compilePlainSplats(gpu, format) : undefined,
      plain
        ? compileLayer(gpu, bins, { layer: FRONT, format }, medium.shaders, 'points', variant)
        : undefined,
      medium.flat
        ? compileFlatLayer(gpu, medium.flat, format, variant, () => this.count)
        : compileLayer(gpu, bins, { layer: FRONT, format, ...host }, medium.shaders, path, variant),
      gpu.switches.HAS_LENS
        ? compileLayer(
            gpu,
            bins,
            { layer: BEHIND, format: radianceFormatOf(gpu) },
            medium.shaders,
            path,
            variant,
          )
        : undefined,
    ]);
    const landing = this.landing && backlogOf(gpu).extra(() => compileLanding(gpu, format, variant));
    return { kernels, sorting, plainSplats, plainPoints, front, behind, landing };
  }
}
