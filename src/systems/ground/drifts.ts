import gatherShader from 'wgsl:drifts/gather';
import leeShader from 'wgsl:drifts/lee';
import loosenShader from 'wgsl:drifts/loosen';
import settleShader from 'wgsl:drifts/settle';
import surveyShader from 'wgsl:drifts/survey';
import BLOCK_SIDE from 'wgsl-const:ground/clipmap/BLOCK_SIDE';
import DRIFT_SIDE from 'wgsl-const:ground/window/DRIFT_SIDE';
import cellLayout from 'wgsl-struct:drifts/cells/DriftCell';
import tickLayout from 'wgsl-struct:drifts/cells/Tick';
import tallyLayout from 'wgsl-struct:drifts/tally/Tally';
import type { Copy, Perishable } from '../../core/gpu/backup.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, compileKernels, Kernel } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { clamp, type Vec2, type Vec3 } from '../../core/math.ts';
import { REPOSE } from '../../core/science/snowpack.ts';
import type { Spell } from '../../core/spell.ts';
import { BakeList } from './blocks.ts';
import type { Relief } from './relief.ts';

/** The level of the clipmap whose texels are as large as the window's cells: see wgsl/ground/window.wgsl. */
const LEVEL = 3;
/** Half the window's width in metres, rounded up. */
const HALF_WIDTH = 41;
/** A tick empties the tallies at least this often, which keeps them from overflowing: see wgsl/drifts/tally.wgsl. */
const MOST_STEPS_A_TICK = 32;
/** A tick is also due after this many millimetres of snowfall or melt. */
const TICK_WATER = 0.1;
/** While snow is blowing or slumping, a tick is due after this many seconds. */
const TICK_SECONDS = 0.1;
/** The time constant, in seconds, with which a cell forgets the flakes that came down on it. */
const MEMORY = 30;
/** The most snow that one round can blow and stay stable in the lightest snow, in kilograms a metre. */
const BLOWN_A_ROUND = 7;
const MOST_ROUNDS_A_SECOND = 60;
const MOST_ROUNDS_A_TICK = 240;
/** A heap grows faster than snow falls, and must slump as fast. */
const HEAPED_ROUNDS_A_SECOND = 40;
/** Seconds for which steep ground goes on slumping after new snow, or new ground, has come into the window. */
const SLUMPING_TIME = 20;
/** For the estimate of `change`: metres of depth for each kilogram a metre that is blown. */
const DEPTH_BY_DRIFT = 0.002;
/** For the same estimate: metres of depth for each second of slumping. */
const SLUMPING_SPEED = 0.03;

const TICK_SHADERS = {
  settle: settleShader,
  findLee: leeShader,
  loosen: loosenShader,
  gather: gatherShader,
};

type TickKernels = Record<keyof typeof TICK_SHADERS, Kernel>;

/** What has built up since the last tick. The last three are sums of a `Spell`'s fields. */
interface Owed {
  steps: number;
  seconds: number;
  water: number;
  melt: number;
  blown: number;
}

const nothingOwed = (): Owed => ({ steps: 0, seconds: 0, water: 0, melt: 0, blown: 0 });

interface SavedDrifts {
  center: Vec2;
  drifted: ArrayBuffer;
  landVersion: number;
}

/**
 * The snow near the eye that differs from the snowpack: laid by flakes, blown by the wind, or slumped.
 * It is updated in ticks, each of which covers several steps. A tick adds the flakes that have landed, and then runs
 * some rounds, each of which moves snow to neighbouring cells.
 */
export class Drifts implements Perishable {
  readonly bindings: Bindings & { drifted: GPUBuffer };
  unsaved = false;
  /** About how many metres the depth has changed by, summed since the start. */
  change = 0;
  private readonly list: BakeList;
  private readonly tick: StructBuffer;
  private readonly kernels: Deferred<TickKernels>;
  private owed = nothingOwed();
  private landVersion = 0;
  /** Seconds of slumping that are left. */
  private slumping = 0;
  private steepLand = false;
  /** Seconds for which snow that particles have heaped may go on slumping. */
  private heaping = 0;
  private center: Vec2 = [0, 0];
  /** The latest copy in main memory. */
  private saved: SavedDrifts | undefined;
  /** The copy from an earlier scene, until it has been uploaded. */
  private inherited: SavedDrifts | undefined;

  private constructor(
    private readonly gpu: Gpu,
    private readonly relief: Relief,
    private readonly survey: Kernel,
  ) {
    this.kernels = backlogOf(gpu).extra(() => compileKernels(gpu, TICK_SHADERS));
    const perCell = (name: string, bytes: number): GPUBuffer =>
      gpu.buffer(`Drifts.${name}`, DRIFT_SIDE ** 2 * bytes);
    this.list = new BakeList(gpu, LEVEL, DRIFT_SIDE / BLOCK_SIDE);
    this.tick = uniforms(gpu, tickLayout);
    this.bindings = {
      tick: this.tick.buffer,
      cells: perCell('cells', cellLayout.size),
      tallies: perCell('tallies', tallyLayout.size),
      drifted: perCell('drifted', Float32Array.BYTES_PER_ELEMENT),
      outflows: perCell('outflows', 4 * Float32Array.BYTES_PER_ELEMENT),
    };
  }

  static async create(gpu: Gpu, relief: Relief): Promise<Drifts> {
    return new Drifts(gpu, relief, await Kernel.compile(gpu, surveyShader));
  }

  /** False until its kernels are compiled. Until then nothing empties the tallies, so nothing may add to them. */
  get isRunning(): boolean {
    return this.kernels.value !== undefined;
  }

  get firstCell(): Vec2 {
    const [x, z] = this.list.window.firstBlock;
    return [x * BLOCK_SIDE, z * BLOCK_SIDE];
  }

  private get steep(): boolean {
    return this.steepLand || this.heaping > 0;
  }

  /** The copy that a later scene may take over. One that was saved on other land is of no use. */
  private get lasting(): SavedDrifts | undefined {
    if (this.inherited) return this.inherited;
    return this.saved?.landVersion === this.relief.version ? this.saved : undefined;
  }

  copies(): Copy[] {
    const { center, landVersion, unsaved } = this;
    const buffer = this.bindings.drifted;
    const keep = (drifted: ArrayBuffer): void => {
      this.saved = { center, drifted, landVersion };
    };
    this.unsaved = false;
    return unsaved ? [{ buffer, offset: 0, size: buffer.size, keep }] : [];
  }

  resume(earlier: Drifts): void {
    this.inherited = earlier.lasting;
    this.change = earlier.change;
  }

  /** Slides the window over the ground. Drifts that it leaves behind are forgotten. */
  follow(frame: Frame, [x, , z]: Vec3, sources: Bindings): void {
    const { list, relief, inherited, gpu } = this;
    if (this.landVersion !== relief.version) {
      list.window.spoilAll();
      this.owed = nothingOwed();
    }
    this.landVersion = relief.version;
    if (inherited) {
      gpu.submit((encoder) => this.centerOn(new Frame(encoder, 0, frame.time), inherited.center, sources));
      gpu.device.queue.writeBuffer(this.bindings.drifted, 0, inherited.drifted);
      this.saved = { ...inherited, landVersion: relief.version };
      this.inherited = undefined;
    }
    this.centerOn(frame, [x, z], sources);
  }

  /** Call while particles may be adding to the tallies. */
  expectHeaps(): void {
    this.heaping = SLUMPING_TIME;
    this.slumping = SLUMPING_TIME;
  }

  advance(frame: Frame, spell: Spell, sources: Bindings): void {
    const { owed } = this;
    if (frame.dt === 0) return;
    owed.steps++;
    owed.seconds += frame.dt;
    owed.water += spell.water;
    owed.melt += spell.melt;
    owed.blown += spell.blown;
    const moving = owed.blown > 0 || (this.steep && this.slumping > 0);
    const due =
      owed.steps >= MOST_STEPS_A_TICK ||
      owed.water + owed.melt >= TICK_WATER ||
      (moving && owed.seconds >= TICK_SECONDS);
    const kernels = this.kernels.value;
    if (due && kernels) this.runTick(frame, kernels, moving, sources);
  }

  private centerOn(frame: Frame, [x, z]: Vec2, sources: Bindings): void {
    const { list } = this;
    this.center = [x, z];
    list.window.centerOn(x, z);
    if (!list.window.isStale) return;
    this.steepLand = this.relief.steepestNear(x, z, HALF_WIDTH) > REPOSE;
    this.slumping = SLUMPING_TIME;
    frame.compute('drifts', (pass) => list.bake(pass, this.survey, sources));
  }

  /** How many rounds it takes to move the snow that is owed. */
  private roundsOwed(): number {
    const { seconds, blown } = this.owed;
    const forWind = blown / BLOWN_A_ROUND;
    const forSlopes = this.steep ? seconds / TICK_SECONDS : 0;
    const forHeaps = this.heaping > 0 ? seconds * HEAPED_ROUNDS_A_SECOND : 0;
    const most = Math.min(seconds * MOST_ROUNDS_A_SECOND, MOST_ROUNDS_A_TICK);
    return Math.ceil(clamp(Math.max(forWind, forSlopes, forHeaps), 1, most));
  }

  private runTick(frame: Frame, kernels: TickKernels, moving: boolean, sources: Bindings): void {
    const { seconds, water, melt, blown } = this.owed;
    const rounds = moving ? this.roundsOwed() : 0;
    const blownEach = Math.min(blown / Math.max(rounds, 1), BLOWN_A_ROUND);
    this.tick.write({ water, melt, remembered: Math.exp(-seconds / MEMORY), blown: blownEach });
    const slumped = moving && this.steep ? SLUMPING_SPEED * seconds : 0;
    this.change += rounds * blownEach * DEPTH_BY_DRIFT + slumped;
    this.slumping = water >= TICK_WATER ? SLUMPING_TIME : this.slumping - seconds;
    this.heaping -= seconds;
    this.owed = nothingOwed();
    this.unsaved = true;

    const { settle, findLee, loosen, gather } = kernels;
    frame.compute('drifts', (pass) => {
      const everywhere = (kernel: Kernel): void => kernel.run(pass, sources, DRIFT_SIDE, DRIFT_SIDE);
      everywhere(settle);
      if (blown > 0) everywhere(findLee);
      for (let round = 0; round < rounds; round++) {
        everywhere(loosen);
        everywhere(gather);
      }
    });
  }
}
