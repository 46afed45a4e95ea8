import bedShader from 'wgsl:drifts/bed';
import landShader from 'wgsl:drifts/land';
import layShader from 'wgsl:flakes/lay';
import drawShader from 'wgsl:flakes/resting_draw';
import RESTING_CAPACITY from 'wgsl-const:flakes/resting/RESTING_CAPACITY';
import landingLayout from 'wgsl-struct:flakes/resting/Landing';
import ringLayout from 'wgsl-struct:flakes/resting/Ring';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Holding, hold } from '../../core/gpu/holdings.ts';
import { allocateList, allocateMarks, Lister } from '../../core/gpu/lists.ts';
import {
  type Bindings,
  compileKernels,
  type Kernel,
  PREMULTIPLIED_OVER,
  RenderPipeline,
} from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { tuningOf } from '../../core/gpu/tuning.ts';
import { clamp } from '../../core/math.ts';
import { fallSpeedOf, HABITS } from '../../core/science/habits.ts';
import { typicalDiameter } from '../../core/science/snowfall.ts';
import type { Settings } from '../../core/settings.ts';
import type { FlakeBins } from './bins.ts';
import type { Variant } from './simulation.ts';
import { chunkBindings, type FlakeStore } from './store.ts';

/** The most touchdowns listed in one step. If there are more, these stand for all: see wgsl/drifts/tally.wgsl. */
const TOUCHDOWN_CAPACITY = 2 ** 14;
const FEWEST_SLOTS = 256;
/** In seconds: a little longer than a flake rests. */
const LINGERING = 2;
/** This many flakes, falling at 1 m/s, fill the ring buffer of resting flakes in about the time that each rests. */
const FILLING_COUNT = 300_000;
/** The height of a pellet's first bounce, in metres. */
const GRAUPEL_BOUNCE = 0.09;

export interface LandingPrograms {
  listTouchdowns: Lister;
  land: Kernel;
  listResting: Lister;
  lay: Kernel;
  bed: Kernel;
  draw: RenderPipeline;
}

export async function compileLanding(
  gpu: Gpu,
  format: GPUTextureFormat,
  switches: Variant,
): Promise<LandingPrograms> {
  const [listTouchdowns, listResting, kernels, draw] = await Promise.all([
    Lister.compile(gpu),
    Lister.compile(gpu, { carries: true }),
    compileKernels(gpu, { land: landShader, lay: layShader, bed: bedShader }, switches),
    RenderPipeline.compile(gpu, drawShader, { targets: [{ format, blend: PREMULTIPLIED_OVER }], switches }),
  ]);
  return { listTouchdowns, listResting, ...kernels, draw };
}

/** What becomes of flakes that reach the snow: their mass is deposited, and those near the eye rest a moment. */
export class Landing {
  private readonly uniforms: StructBuffer;
  private readonly touchdownMarks: Holding<GPUBuffer>;
  private readonly buffers: Record<'touchdowns' | 'restingMarks' | 'newlyResting' | 'ring', GPUBuffer>;
  /** How many slots of the ring buffer are being filled. */
  private slots = FEWEST_SLOTS;
  /** How many slots are drawn. When `slots` shrinks, the old number is kept until those flakes have faded. */
  private lingering = { slots: 0, until: 0 };

  constructor(
    private readonly gpu: Gpu,
    private readonly store: FlakeStore,
  ) {
    this.uniforms = uniforms(gpu, landingLayout);
    this.touchdownMarks = hold(gpu, {
      shape: ({ count }) => [count],
      allocate: ([count]) => allocateMarks(gpu, 'Landing.touchdownMarks', count),
      blame: store.blame,
    });
    this.buffers = {
      touchdowns: allocateList(gpu, 'Landing.touchdowns', TOUCHDOWN_CAPACITY),
      restingMarks: allocateMarks(gpu, 'Landing.restingMarks', TOUCHDOWN_CAPACITY),
      newlyResting: allocateList(gpu, 'Landing.newlyResting', RESTING_CAPACITY),
      ring: gpu.buffer('Landing.ring', ringLayout.size),
    };
  }

  get bindings(): Bindings {
    return {
      landing: this.uniforms.buffer,
      touchdownMarks: this.touchdownMarks.parts,
      resting: this.buffers.ring,
    };
  }

  configure({ options, count }: Settings): void {
    const { habit } = options.flakes;
    const diameter = typicalDiameter(options);
    const fill = (count * fallSpeedOf(HABITS[habit], diameter)) / FILLING_COUNT;
    this.slots = clamp(Math.ceil(fill * RESTING_CAPACITY), FEWEST_SLOTS, RESTING_CAPACITY);
    this.uniforms.set(0, {
      shown: Math.min(1 / fill, 1),
      slots: this.slots,
      typicalDiameter: diameter,
      massExponent: HABITS[habit].massExponent,
      bounce: habit === 'graupel' ? GRAUPEL_BOUNCE : 0,
    });
  }

  /** Call after the flakes have moved. */
  advance(frame: Frame, programs: LandingPrograms, bindings: Bindings): void {
    this.uniforms.write({ now: Math.round(1000 * frame.time) });
    if (this.slots >= this.lingering.slots || frame.time > this.lingering.until)
      this.lingering = { slots: this.slots, until: frame.time + LINGERING };
    if (frame.dt === 0 || this.store.count === 0) return;
    const { touchdowns, restingMarks, newlyResting } = this.buffers;
    frame.compute('landing', (pass) => {
      const run = (kernel: Kernel, own: Bindings, most: number): void => {
        const invocations = Math.min(most, this.store.count, tuningOf(this.gpu).mostInvocationsOverList);
        for (const chunk of this.store.chunks)
          kernel.run(pass, { ...bindings, ...chunkBindings(chunk), ...own }, invocations);
      };
      programs.listTouchdowns.run(pass, this.touchdownMarks.parts, touchdowns);
      run(programs.land, { touchdowns, marks: restingMarks }, TOUCHDOWN_CAPACITY);
      programs.listResting.run(pass, restingMarks, newlyResting, touchdowns);
      run(programs.lay, { touchdowns: newlyResting }, this.slots);
      programs.bed.run(
        pass,
        { ...bindings, touchdowns: newlyResting },
        Math.min(this.slots, tuningOf(this.gpu).mostInvocationsOverList),
      );
    });
  }

  draw(pass: GPURenderPassEncoder, { draw }: LandingPrograms, bins: FlakeBins, bindings: Bindings): void {
    draw.use(pass, bindings);
    bins.drawQuads(pass, this.lingering.slots);
  }
}
