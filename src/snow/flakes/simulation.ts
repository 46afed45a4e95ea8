import fallLayout from 'wgsl-struct:flakes/fall/Fall';
import type { Switches } from '../../core/gpu/compile.ts';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, compileKernels, type Kernel } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, type StructValues, uniforms } from '../../core/gpu/structs.ts';
import { wrap } from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';
import { diameterFromMelted, HABITS } from '../../core/science/habits.ts';
import { MELTED_MM, sizeSlopeOf } from '../../core/science/snowfall.ts';
import type { Settings } from '../../core/settings.ts';
import type { Medium } from './medium.ts';
import { FlakeSchedule, PERIOD, type SliceRun, type VolumeState } from './schedule.ts';
import { runOverSlices, SliceTable } from './slices.ts';
import { type Chunk, chunkBindings, FlakeStore } from './store.ts';

/** The gravity under which fall speeds were measured, in m/s². */
const EARTH_GRAVITY = 9.81;
/** Seconds in one cycle of the clock that drives flutter and spin. */
const CLOCK_PERIOD = 64;
/** Sideways speed in m/s at a flutter of 1. Flat crystals swing widely, and pellets drop straight. */
const FLUTTER_SPEEDS: Record<Options['flakes']['habit'], number> = {
  aggregate: 0.6,
  plates: 1.1,
  dendrite: 0.85,
  graupel: 0.08,
};

export type MotionKernels = Record<'seed' | 'advance', Kernel>;

/** The shaders' switches for one kind of snowfall: see what they declare as `override`. */
export type Variant = Record<
  'SCENIC' | 'FOLLOWS' | 'NATURAL' | 'HAS_CLOUDS' | 'HAS_LEE' | 'COASTS' | 'SPARSE',
  boolean
>;

export function compileMotion(
  gpu: Gpu,
  { shaders: { seed, advance } }: Medium,
  switches: Switches,
): Promise<MotionKernels> {
  return compileKernels(gpu, { seed, advance }, switches);
}

/** The flakes' state, and the kernels that move them. */
export class FlakeSimulation {
  readonly store: FlakeStore;
  readonly schedule: FlakeSchedule;
  private readonly fall: StructBuffer;
  /** The slices as the latest step found them, and as it left them. */
  private readonly before: SliceTable;
  private readonly after: SliceTable;
  private advanced: SliceRun = { first: 0, count: 0 };
  private salt: number | undefined;

  constructor(
    private readonly gpu: Gpu,
    private readonly medium: Medium,
    lit: boolean,
  ) {
    this.store = new FlakeStore(gpu, lit);
    this.schedule = new FlakeSchedule(medium.coasts === true);
    this.fall = uniforms(gpu, fallLayout);
    this.before = new SliceTable(gpu);
    this.after = new SliceTable(gpu);
  }

  get bindings(): Bindings {
    return { fall: this.fall.buffer, slices: this.after.buffer };
  }

  configure(settings: Settings): void {
    const { options, salt } = settings;
    const { flakes, physics } = options;
    const { speedFactor, speedExponent, measuredMm } = HABITS[flakes.habit];
    const measured = [measuredMm[0] / 1000, measuredMm[1] / 1000] as const;
    this.fall.set(0, {
      ...physics,
      dragOffset: Math.log2(EARTH_GRAVITY / (speedFactor * 1000 ** speedExponent)),
      dragExponent: -speedExponent,
      measured,
      flutterSpeed: flakes.flutter * FLUTTER_SPEEDS[flakes.habit],
    });
    this.store.configure(settings);
    const sizes = { salt, ...sizesOf(options), ...this.medium.sizes };
    for (const chunk of this.store.chunks) chunk.uniforms.write(sizes);
    this.schedule.relight();
    if (salt !== this.salt) this.scatter();
    this.salt = salt;
  }

  /** Makes the next step seed every flake again. */
  scatter(): void {
    this.store.unseed();
    this.schedule.restart();
  }

  /** Starts a step, and writes its uniforms. Returns how many slices must be lit before the frame is drawn. */
  begin(frame: Frame, where: VolumeState, isDrawn: boolean): number {
    const { advanced, before, after } = this.schedule.step(frame.dt, where);
    const stale = isDrawn ? this.schedule.takeStale(frame.dt === 0) : undefined;
    this.advanced = advanced;
    this.fall.write({ dt: frame.dt, clock: wrap((frame.time - frame.dt / 2) / CLOCK_PERIOD, 1) });
    if (advanced.count > 0) this.before.write(before, advanced.first, 0);
    this.after.write(after, stale?.first ?? 0, frame.dt > 0 ? PERIOD : 0);
    return stale?.count ?? 0;
  }

  /** Seeds a chunk's new flakes, and advances those whose turn it is. */
  move(pass: ComputePass, kernels: MotionKernels, chunk: Chunk, surroundings: Bindings): void {
    const bindings = { ...surroundings, ...chunkBindings(chunk), slices: this.before.buffer };
    if (chunk.seeded < chunk.count) {
      chunk.uniforms.write({ firstNew: chunk.seeded });
      kernels.seed.run(pass, bindings, chunk.count);
      chunk.seeded = chunk.count;
    }
    runOverSlices(this.gpu, pass, kernels.advance, bindings, chunk, this.advanced.count);
  }
}

/** The size distribution, as fields of `Chunk` in wgsl/flakes/state.wgsl. */
function sizesOf({ flakes: { habit, diameter }, weather }: Options): StructValues {
  if (diameter !== 'auto') return { smallest: diameter[0], diameterSpan: diameter[1] - diameter[0] };
  const slope = sizeSlopeOf(weather.rate);
  return {
    smallestDrop: MELTED_MM[0],
    halving: Math.LN2 / slope,
    kept: 1 - Math.exp(-slope * (MELTED_MM[1] - MELTED_MM[0])),
    unitDiameter: diameterFromMelted(HABITS[habit], 1),
    dropExponent: 3 / HABITS[habit].massExponent,
  };
}
