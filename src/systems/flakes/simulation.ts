import fallLayout from 'wgsl-struct:flakes/fall/Fall';
import readingLayout from 'wgsl-struct:flakes/read/Reading';
import flakeLayout from 'wgsl-struct:flakes/state/Flake';
import populationLayout from 'wgsl-struct:flakes/state/Population';
import type { Placement } from '../../core/geometry.ts';
import type { Switches } from '../../core/gpu/compile.ts';
import type { ComputePass } from '../../core/gpu/compute-pass.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { readBuffer } from '../../core/gpu/readback.ts';
import { type StructBuffer, type StructValues, uniforms, wordOffset } from '../../core/gpu/structs.ts';
import { tuningOf } from '../../core/gpu/tuning.ts';
import { wrap } from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';
import type { FlakeReading } from '../../core/readings.ts';
import { diameterFromMelted, HABITS } from '../../core/science/habits.ts';
import { MELTED_MM, sizeSlopeOf } from '../../core/science/snowfall.ts';
import type { Settings } from '../../core/settings.ts';
import type { Medium } from './medium.ts';
import { type Chunk, chunkBindings, FlakeStore } from './store.ts';

/** The gravity under which fall speeds were measured, in m/s². */
const EARTH_GRAVITY = 9.81;
/** Seconds in one turn of the clock that drives flutter and spin. */
const CLOCK_PERIOD = 64;
/** Sideways speed in m/s at a flutter of 1. Flat crystals swing widely, and pellets drop straight. */
const FLUTTER_SPEEDS: Record<Options['flakes']['habit'], number> = {
  aggregate: 0.6,
  plates: 1.1,
  dendrite: 0.85,
  graupel: 0.08,
};

export interface FlakeKernels extends Record<'seed' | 'step' | 'stepAndBin', Kernel> {
  read: Deferred<Kernel>;
}

/** The shaders' switches for one kind of snowfall: see what they declare as `override`. */
export type Variant = Record<'SCENIC' | 'FOLLOWS' | 'NATURAL' | 'HAS_CLOUDS', boolean>;

export async function compileFlakeKernels(
  gpu: Gpu,
  { shaders }: Medium,
  switches: Switches,
): Promise<FlakeKernels> {
  const advance = (BINS: boolean): Promise<Kernel> =>
    Kernel.compile(gpu, shaders.advance, { ...switches, BINS, TURNS: tuningOf(gpu).flakesPerInvocation });
  const [seed, step, stepAndBin] = await Promise.all([
    Kernel.compile(gpu, shaders.seed, switches),
    advance(false),
    advance(true),
  ]);
  const read = backlogOf(gpu).extra(() => Kernel.compile(gpu, shaders.read, switches));
  return { seed, step, stepAndBin, read };
}

/** What follows the kernel that has binned a chunk of so many flakes. */
type Sort = (pass: ComputePass, bindings: Bindings, count: number) => void;

/** The flakes' state, and how kernels are run over it. */
export class FlakeSimulation {
  readonly store: FlakeStore;
  private readonly fall: StructBuffer;
  private readonly population: StructBuffer;
  private salt: number | undefined;

  constructor(
    private readonly gpu: Gpu,
    private readonly medium: Medium,
  ) {
    this.store = new FlakeStore(gpu);
    this.fall = uniforms(gpu, fallLayout);
    this.population = uniforms(gpu, populationLayout);
  }

  get bindings(): Bindings {
    return { fall: this.fall.buffer, population: this.population.buffer };
  }

  configure(settings: Settings): void {
    const { options, salt } = settings;
    const { flakes, physics } = options;
    const { speedFactor, speedExponent, measuredMm } = HABITS[flakes.habit];
    const measured = [measuredMm[0] / 1000, measuredMm[1] / 1000] as const;
    this.population.write({ salt, ...sizesOf(options), ...this.medium.sizes });
    this.fall.set(0, {
      ...physics,
      dragOffset: Math.log2(EARTH_GRAVITY / (speedFactor * 1000 ** speedExponent)),
      dragExponent: -speedExponent,
      measured,
      flutterSpeed: flakes.flutter * FLUTTER_SPEEDS[flakes.habit],
    });
    this.store.configure(settings);
    if (salt !== this.salt) this.store.unseed();
    this.salt = salt;
  }

  /** Moves every flake by the frame's step, and given a `sort` sends it toward the screen in the same kernel. */
  advance(frame: Frame, kernels: FlakeKernels, bindings: Bindings, sort: Sort | undefined): void {
    this.fall.write({ dt: frame.dt, clock: wrap((frame.time - frame.dt / 2) / CLOCK_PERIOD, 1) });
    frame.compute('flakes', (pass) => {
      for (const chunk of this.store.chunks) {
        const all = { ...bindings, ...chunkBindings(chunk) };
        if (chunk.seeded < chunk.count) {
          chunk.uniforms.write({ firstNew: chunk.seeded });
          kernels.seed.run(pass, all, chunk.count);
          chunk.seeded = chunk.count;
        }
        const invocations = chunk.count / tuningOf(this.gpu).flakesPerInvocation;
        (sort ? kernels.stepAndBin : kernels.step).run(pass, all, invocations);
        sort?.(pass, all, chunk.count);
      }
    });
  }

  /** Every copy is submitted before the first await, so the reading is of one instant. */
  async read(kernels: FlakeKernels, bindings: Bindings, volume: Placement): Promise<FlakeReading> {
    const { count, chunks } = this.store;
    const kernel = kernels.read.required;
    const reading = {
      position: new Float32Array(3 * count),
      velocity: new Float32Array(3 * count),
      diameter: new Float32Array(count),
    };
    let next = 0;
    const copies = chunks.map(async (chunk) => {
      const first = next;
      next += chunk.count;
      const state = readBuffer(this.gpu, chunk.flakes, (bytes) =>
        unpack(new Float32Array(bytes), volume, reading, first),
      );
      const [, derived] = await Promise.all([state, this.readDerived(kernel, chunk, bindings)]);
      amend(derived, reading, first);
    });
    await Promise.all(copies);
    return reading;
  }

  private readDerived(kernel: Kernel, chunk: Chunk, bindings: Bindings): Promise<Float32Array> {
    const readings = this.gpu.buffer('FlakeSimulation.readings', chunk.count * readingLayout.size);
    this.gpu.compute((pass) =>
      kernel.run(pass, { ...bindings, ...chunkBindings(chunk), readings }, chunk.count),
    );
    const copied = readBuffer(this.gpu, readings, (bytes) => new Float32Array(bytes.slice(0)));
    this.gpu.release(readings);
    return copied;
  }
}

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

const AXES = [0, 1, 2] as const;

function unpack(
  words: Float32Array,
  { position: origin, axes: [x, y, z] }: Placement,
  { position, velocity }: FlakeReading,
  first: number,
): void {
  const stride = flakeLayout.size / words.BYTES_PER_ELEMENT;
  const positionAt = wordOffset(flakeLayout, 'x');
  const velocityAt = wordOffset(flakeLayout, 'vx');
  for (let from = 0, to = 3 * first; from < words.length; from += stride, to += 3) {
    for (const axis of AXES) {
      const turned = (at: number): number =>
        x[axis] * (words[at] as number) +
        y[axis] * (words[at + 1] as number) +
        z[axis] * (words[at + 2] as number);
      position[to + axis] = turned(from + positionAt) + origin[axis];
      velocity[to + axis] = turned(from + velocityAt);
    }
  }
}

/** Adds what wgsl/flakes/read.wgsl has found. A flake that a mesh has stopped is at rest on it. */
function amend(words: Float32Array, { position, velocity, diameter }: FlakeReading, first: number): void {
  const stride = readingLayout.size / words.BYTES_PER_ELEMENT;
  const [offsetAt, diameterAt] = [wordOffset(readingLayout, 'offset'), wordOffset(readingLayout, 'diameter')];
  for (let from = 0, flake = first; from < words.length; from += stride, flake++) {
    diameter[flake] = words[from + diameterAt] as number;
    if (words[from + offsetAt + 1] === 0) continue;
    for (const axis of AXES) {
      position[3 * flake + axis] =
        (position[3 * flake + axis] as number) + (words[from + offsetAt + axis] as number);
      velocity[3 * flake + axis] = 0;
    }
  }
}
