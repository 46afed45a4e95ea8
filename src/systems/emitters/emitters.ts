import stepLayout from 'wgsl-struct:emitters/advance/Step';
import appearanceLayout from 'wgsl-struct:emitters/draw/Appearance';
import emitterLayout from 'wgsl-struct:emitters/emitter/Emitter';
import shotLayout from 'wgsl-struct:emitters/launch/Shot';
import type { View } from '../../core/camera/view.ts';
import { SnowError } from '../../core/error.ts';
import type { Switches } from '../../core/gpu/compile.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Holding, hold } from '../../core/gpu/holdings.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { StructBuffer, type StructValues, uniforms } from '../../core/gpu/structs.ts';
import { subtract, type Vec3 } from '../../core/math.ts';
import type { Burst, Emitter } from '../../core/options/emitter.ts';
import type { ParticleReading } from '../../core/readings.ts';
import type { Settings } from '../../core/settings.ts';
import type { Terrain } from '../../core/terrain.ts';
import { appearanceOf, motionOf } from './encoding.ts';
import { Pool } from './pool.ts';
import type { Programs } from './programs.ts';
import { Schedule } from './schedule.ts';

/** A particle's key has room for this many. */
const MOST_EMITTERS = 31;
/** With a scene's own, they fill the default limits on a storage binding and on a dispatch. */
const MOST_PARTICLES = 4_000_000;

/** Bursts that one step fires. Any more wait for the next. */
const MOST_SHOTS = 1024;

/** An emitter that the scene steers. It may be moving, at `travel` m/s. */
export type OwnEmitter = Emitter & { travel?: Vec3 };

export interface EmittersSetup {
  view: View;
  /** Of the picture. */
  format: GPUTextureFormat;
  /** The flakes' own: particles are lit and hidden as they are. */
  switches?: Switches;
  terrain?: Pick<Terrain, 'surfaceAt'>;
  /** The scene's own emitters, as they are now. Their number and capacities never change. */
  own?: () => OwnEmitter[];
  /** Seconds for which the emitters have been running when the scene opens. */
  headStart?: number;
}

/** The particles that the options ask for, and those of the scene itself. */
export class Emitters {
  private programs: Programs | undefined;
  private readonly pool: Holding<Pool>;
  private readonly step: StructBuffer;
  private readonly motions: StructBuffer;
  private readonly appearances: StructBuffer;
  private readonly shots: StructBuffer;
  /** By their emitters' places in the options' list. */
  private asked: (Burst & { index: number })[] = [];
  private chosen: readonly Emitter[] = [];
  private schedules: Schedule[] = [];
  private salt = 0;
  private eye: Vec3 | undefined;
  private bindings: Bindings = {};

  constructor(
    private readonly gpu: Gpu,
    private readonly setup: EmittersSetup,
  ) {
    this.pool = hold(gpu, {
      shape: ({ options }) => [...(setup.own?.() ?? []), ...options.emitters].map(({ capacity }) => capacity),
      allocate: (capacities) => new Pool(gpu, capacities),
      carry: (from, to) => to.takeOver(from),
      blame: () => ['The capacity of the emitters', 'Ask for less.'],
    });
    this.shots = new StructBuffer(gpu, shotLayout, MOST_SHOTS);
    this.step = uniforms(gpu, stepLayout);
    this.motions = new StructBuffer(gpu, emitterLayout, MOST_EMITTERS);
    this.appearances = new StructBuffer(gpu, appearanceLayout, MOST_EMITTERS);
  }

  get capacity(): number {
    return this.pool.parts.slots;
  }

  private get all(): OwnEmitter[] {
    return [...(this.setup.own?.() ?? []), ...this.chosen];
  }

  /** Compiles what some settings need. It changes nothing until they are configured. */
  async prepare({ options: { emitters } }: Settings): Promise<void> {
    const { format, switches = {}, own } = this.setup;
    const total = emitters.reduce((sum, { capacity }) => sum + capacity, 0);
    if (total > MOST_PARTICLES) {
      const [asked, most] = [total, MOST_PARTICLES].map((count) => count.toLocaleString('en-US'));
      throw new SnowError(
        'limit',
        `The capacities of emitters come to ${asked}. Together they may be ${most}.`,
      );
    }
    if (this.programs || (total === 0 && !own)) return;
    const { Programs } = await import('./programs.ts');
    this.programs = await Programs.create(this.gpu, format, switches);
  }

  configure({ options, salt, files }: Settings): void {
    this.chosen = options.emitters;
    this.asked = this.asked.filter(({ index }) => index < this.chosen.length);
    this.salt = salt;
    const { all } = this;
    this.schedules = all.map((_, index) => this.schedules[index] ?? new Schedule());
    for (const [index, emitter] of all.entries()) {
      this.appearances.write(appearanceOf(emitter, files.sprite !== undefined), index);
    }
  }

  /** `surroundings` are the flakes' bindings. */
  advance(frame: Frame, surroundings: Bindings): void {
    const { all, motions, salt } = this;
    const pool = this.pool.parts;
    const { eye } = this.setup.view;
    const shift = subtract(eye, this.eye ?? eye);
    const dt = frame.dt + (this.eye ? 0 : (this.setup.headStart ?? 0));
    this.eye = eye;
    if (pool.slots === 0) return;
    this.step.write({ dt, shift });
    let mostDue = 0;
    const asked = this.asked.splice(0, MOST_SHOTS);
    const shots: StructValues[] = [];
    for (const [index, emitter] of all.entries()) {
      const middle = this.middleOf(emitter);
      const firstShot = shots.length;
      let total = 0;
      for (const { count = emitter.burst, position = emitter.position } of asked.filter(
        (one) => this.chosen[one.index] === emitter,
      )) {
        total = Math.min(total + count, emitter.capacity);
        shots.push({
          total,
          age: frame.dt,
          offset: subtract(this.middleOf({ ...emitter, position }), middle),
        });
      }
      const births = this.schedules[index]?.advance(emitter, dt, total);
      mostDue = Math.max(mostDue, births?.due ?? 0);
      motions.set(index, {
        ...motionOf(emitter),
        ...births,
        position: subtract(middle, eye),
        firstShot,
        travel: emitter.travel ?? [0, 0, 0],
        first: pool.firstOf(index),
        salt,
      });
    }
    motions.upload(0, all.length);
    this.shots.writeAll(shots);
    this.bindings = {
      ...surroundings,
      step: this.step.buffer,
      emitters: motions.buffer,
      shots: this.shots.buffer,
      appearances: this.appearances.buffer,
    };
    this.programs?.advance(frame, this.bindings, pool, mostDue);
  }

  draw(pass: GPURenderPassEncoder): void {
    if (this.capacity > 0) this.programs?.draw(pass, this.bindings, this.pool.parts);
  }

  /** Fires at the next step. `index` is in the options' list. */
  emit(index: number, burst: Burst): void {
    this.check(index);
    this.asked.push({ ...burst, index });
  }

  /** `index` is in the options' list. */
  async read(index: number): Promise<ParticleReading> {
    const { programs, chosen, all, eye } = this;
    this.check(index);
    const none = new Float32Array();
    if (!programs || !eye) return { position: none, velocity: none, size: none, angle: none };
    return this.pool.parts.read(
      all.length - chosen.length + index,
      programs.parts.kernels.read,
      { emitters: this.motions.buffer },
      eye,
    );
  }

  private check(index: number): void {
    const { length } = this.chosen;
    if (index >= length)
      throw new SnowError('invalid-option', `There is no emitters[${index}]: the list has ${length}.`);
  }

  private middleOf({ position: [x, y, z], onGround }: Emitter): Vec3 {
    return [x, y + ((onGround && this.setup.terrain?.surfaceAt(x, z)) || 0), z];
  }
}
