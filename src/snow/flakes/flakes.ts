import lookLayout from 'wgsl-struct:flakes/projection/Look';
import type { View } from '../../core/camera/view.ts';
import type { Switches } from '../../core/gpu/compile.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import { type Frame, onto } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { radianceFormatOf } from '../../core/gpu/opaque.ts';
import { type Bindings, Kernel, type RenderPipeline } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { tuningOf } from '../../core/gpu/tuning.ts';
import type { FlakeReading } from '../../core/readings.ts';
import type { Settings } from '../../core/settings.ts';
import type { Light } from '../../core/world.ts';
import { LEE_WINDS } from '../world.ts';
import { type BinPrograms, type DepthKind, FlakeBins } from './bins.ts';
import {
  compileDraw,
  compileFlatDraw,
  compileUnlitResolve,
  type DrawFlakes,
  type DrawPath,
} from './drawing.ts';
import { LampWatch } from './lamp-watch.ts';
import { compileLanding, Landing, type LandingPrograms } from './landing.ts';
import { isSparse, lookOf, type Sizing } from './look.ts';
import { AIR, type Medium } from './medium.ts';
import { readFlakes } from './reading.ts';
import { compileMotion, FlakeSimulation, type MotionKernels, type Variant } from './simulation.ts';
import { FlakeVolume } from './volume.ts';

interface FlakesSetup {
  view: View;
  /** The format of the finished picture. */
  format: GPUTextureFormat;
  /** Given for lit, shaped flakes: the atlas of their shapes. */
  crystals?: GPUTexture;
  /** Redraws the world's overhead depth maps at once, if they are stale. */
  mapOverhead?(): void;
  /** Given for flakes that are not in the open air. */
  medium?: Medium;
  /** Given for flakes in another engine's frame: the sample count of its render target. */
  host?: { sampleCount: number };
}

/** What selects a set of pipelines. */
interface ProgramKind {
  path: DrawPath;
  variant: Variant;
}

/** The pipelines for one drawing path and one variant. */
interface Programs {
  sparse: boolean;
  motion: MotionKernels;
  read: Deferred<Kernel>;
  binning: BinPrograms | undefined;
  unlitResolve: RenderPipeline | undefined;
  front: DrawFlakes;
  behind: DrawFlakes | undefined;
  landing: Deferred<LandingPrograms> | undefined;
}

function sizingOf({ crystals, medium }: FlakesSetup): Sizing {
  if (medium?.trueSizeCount !== undefined) return { kind: 'byCount', trueSizeCount: medium.trueSizeCount };
  return { kind: crystals && !medium ? 'outdoors' : 'trueSize' };
}

/** The falling snow: where it is, how it moves and how it is drawn. */
export class Flakes {
  readonly volume: FlakeVolume;
  private readonly simulation: FlakeSimulation;
  private readonly bins: FlakeBins;
  private readonly landing: Landing | undefined;
  private readonly lampWatch = new LampWatch();
  private readonly look: StructBuffer;
  private readonly fixedBindings: Bindings;
  private readonly compiled = new Map<string, Programs>();
  private current: Programs | undefined;
  /** The bindings of the latest step. Its drawing and the emitters use them too. */
  bindings: Bindings = {};
  /** The most flakes to draw and report. A flat medium may use fewer than are stored. */
  inPlay = Infinity;

  constructor(
    private readonly gpu: Gpu,
    private readonly setup: FlakesSetup,
  ) {
    const { view, crystals, medium } = setup;
    this.volume = new FlakeVolume(gpu, view);
    const lit = crystals !== undefined && !medium?.flat;
    this.simulation = new FlakeSimulation(gpu, medium ?? AIR, lit);
    this.bins = new FlakeBins(gpu, this.simulation.store, lit);
    this.landing = gpu.switches.HAS_TERRAIN ? new Landing(gpu, this.simulation.store) : undefined;
    this.look = uniforms(gpu, lookLayout);
    this.fixedBindings = {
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

  /** The number of flakes in use: see `inPlay`. */
  get count(): number {
    return Math.min(this.stored, this.inPlay);
  }

  /** For other shaders that are lit and hidden as flakes are. */
  get switches(): Switches {
    return { SCENIC: this.setup.crystals !== undefined };
  }

  /** Compiles the pipelines that these settings need. Nothing changes until `configure` is called with them. */
  async prepare(settings: Settings): Promise<void> {
    const kind = this.kindOf(settings);
    const key = JSON.stringify(kind);
    if (!this.compiled.has(key)) this.compiled.set(key, await this.compile(kind));
  }

  configure(settings: Settings): void {
    const { options } = settings;
    this.current = this.compiled.get(JSON.stringify(this.kindOf(settings)));
    this.simulation.configure(settings);
    if (this.volume.configure(options.flakes.volume)) this.simulation.scatter();
    this.landing?.configure(settings);
    this.look.write(lookOf(options, this.count, sizingOf(this.setup)));
  }

  /** Call when the ground has changed under the flakes. */
  unsettle(): void {
    this.simulation.schedule.unsettle();
  }

  /**
   * Moves the flakes through their surroundings. If the frame has a picture, it also lights and bins them. A
   * host's flakes are lit in every step, and the host calls `bin` for each of its pictures.
   */
  advance(frame: Frame, surroundings: Bindings, lights: readonly Light[] = []): void {
    const { bins, landing, programs, simulation } = this;
    const { binning } = programs;
    const isDrawn = Boolean(frame.picture ?? this.setup.host);
    if (frame.picture) this.clearBins(frame);
    this.bindings = { ...this.fixedBindings, ...bins.bindings, ...landing?.bindings, ...surroundings };
    if (this.lampWatch.changeQuickly(lights, frame.dt)) simulation.schedule.relight();
    const stale = simulation.begin(frame, this.volume.state, isDrawn);
    frame.compute('flakes', (pass) => {
      for (const chunk of simulation.store.chunks) {
        simulation.move(pass, programs.motion, chunk, this.bindings);
        if (binning) bins.light(pass, binning, chunk, this.bindings, stale);
        if (binning && frame.picture) bins.fill(pass, binning, chunk, this.bindings, 'single');
      }
    });
  }

  /** Bins the flakes of the latest step for one of a host's pictures. */
  bin(frame: Frame, pictureBindings: Bindings, depth: DepthKind): void {
    const { bins, simulation } = this;
    const { binning } = this.programs;
    this.bindings = { ...this.bindings, ...bins.bindings, ...pictureBindings };
    if (!binning) return;
    this.clearBins(frame);
    frame.compute('flakes', (pass) => {
      for (const chunk of simulation.store.chunks) bins.fill(pass, binning, chunk, this.bindings, depth);
    });
  }

  /** Deposits the flakes that touched down. Call after `advance`, in scenes that have terrain. */
  land(frame: Frame): void {
    const programs = this.programs.landing?.value;
    if (programs) this.landing?.advance(frame, programs, this.bindings);
  }

  /** Starts a picture of unlit flakes by resolving their splats. Returns false if their path has no splats. */
  drawOnBlack(frame: Frame): boolean {
    const { unlitResolve } = this.programs;
    if (!unlitResolve || !frame.encodedPicture) return false;
    frame.render('picture', onto(frame.encodedPicture), (pass) => unlitResolve.cover(pass, this.bindings));
    return true;
  }

  /** Draws the flakes behind the glass into the scene's linear light. */
  drawBehind(pass: GPURenderPassEncoder): void {
    this.programs.behind?.(pass, this.bindings, this.simulation.store.chunks);
  }

  /** Draws all other flakes onto the picture. */
  drawInFront(pass: GPURenderPassEncoder): void {
    const landing = this.programs.landing?.value;
    if (landing) this.landing?.draw(pass, landing, this.bins, this.bindings);
    this.programs.front(pass, this.bindings, this.simulation.store.chunks);
  }

  async read(): Promise<FlakeReading> {
    const { count, volume } = this;
    this.setup.mapOverhead?.();
    const bindings = { ...this.fixedBindings, ...this.bindings };
    const placement = { position: volume.origin, axes: volume.axes };
    const all = await readFlakes(
      this.gpu,
      this.programs.read.required,
      this.simulation.store,
      bindings,
      placement,
    );
    return {
      position: all.position.subarray(0, 3 * count),
      velocity: all.velocity.subarray(0, 3 * count),
      diameter: all.diameter.subarray(0, count),
    };
  }

  private clearBins(frame: Frame): void {
    const { binning, sparse } = this.programs;
    if (binning && !sparse) this.bins.clearSplats(frame);
    if (binning && this.stored === 0) this.bins.clearDraws(frame);
  }

  private kindOf(settings: Settings): ProgramKind {
    const { flakes, weather, wind } = settings.options;
    const { HAS_HOST, HAS_SCENERY } = this.gpu.switches;
    // With no flakes, any other path would leave a pass empty.
    const path = settings.count > 0 ? flakes.draw : 'hybrid';
    const { crystals, medium } = this.setup;
    const variant = {
      SCENIC: crystals !== undefined,
      FOLLOWS: flakes.volume === 'auto' && !medium,
      NATURAL: flakes.diameter === 'auto',
      COASTS: (medium ?? AIR).coasts === true,
      SPARSE: path === 'hybrid' && !medium?.flat && isSparse(settings),
      HAS_LEE: Boolean(HAS_HOST || HAS_SCENERY) && wind.speed > LEE_WINDS[0],
      HAS_CLOUDS: this.landing !== undefined && weather.clouds.length > 0,
    };
    return { path, variant };
  }

  private async compile({ path, variant }: ProgramKind): Promise<Programs> {
    const { gpu, bins } = this;
    const { format, crystals, host, medium = AIR } = this.setup;
    const splatsUnlit = !crystals && path === 'hybrid' && !variant.SPARSE;
    const switches = { ...variant, SLOTS_EACH: tuningOf(gpu).flakesPerInvocation };
    const [motion, binning, unlitResolve, front, behind] = await Promise.all([
      compileMotion(gpu, medium, switches),
      path === 'hybrid' && !medium.flat ? bins.compile(medium, switches) : undefined,
      splatsUnlit ? compileUnlitResolve(gpu, format) : undefined,
      medium.flat
        ? compileFlatDraw(gpu, medium.flat, format, variant, () => this.count)
        : compileDraw(gpu, bins, { side: 'front', format, ...host }, medium.shaders, path, variant),
      gpu.switches.HAS_LENS
        ? compileDraw(
            gpu,
            bins,
            { side: 'behind', format: radianceFormatOf(gpu) },
            medium.shaders,
            path,
            variant,
          )
        : undefined,
    ]);
    const landing = this.landing && backlogOf(gpu).extra(() => compileLanding(gpu, format, variant));
    const read = backlogOf(gpu).extra(() => Kernel.compile(gpu, medium.shaders.read, variant));
    return { sparse: variant.SPARSE, motion, read, binning, unlitResolve, front, behind, landing };
  }
}
