import EMITTER_SHIFT from 'wgsl-const:emitters/pool/EMITTER_SHIFT';
import appearanceLayout from 'wgsl-struct:emitters/appearance/Appearance';
import carriageLayout from 'wgsl-struct:emitters/carry/Carriage';
import emitterLayout from 'wgsl-struct:emitters/emitter/Emitter';
import forceLayout from 'wgsl-struct:emitters/forces/Force';
import linkLayout from 'wgsl-struct:emitters/launch/Link';
import momentLayout from 'wgsl-struct:emitters/moment/Moment';
import type { View } from '../../core/camera/view.ts';
import { SnowError } from '../../core/error.ts';
import type { Switches } from '../../core/gpu/compile.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Holding, hold } from '../../core/gpu/holdings.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { StructBuffer, type StructValues, uniforms } from '../../core/gpu/structs.ts';
import { linearColor, subtract, type Vec3 } from '../../core/math.ts';
import { type Burst, type Emitter, identityOf } from '../../core/options/emitter.ts';
import type { ParticleReading } from '../../core/readings.ts';
import type { Settings } from '../../core/settings.ts';
import type { Terrain } from '../../core/terrain.ts';
import { appearanceOf, forcesOf, motionOf } from './encoding.ts';
import { EmitterLights } from './lights.ts';
import { checkLimits, type Plan, planOf } from './plan.ts';
import { DIGIT_CLASSES, Pool } from './pool.ts';
import type { Programs } from './programs.ts';
import { sheetsOf } from './sheets.ts';
import { MOST_SHOTS, Shots } from './shots.ts';
import { Source } from './source.ts';
import { ParticleSplats } from './splats.ts';
import { checkWorkload } from './workload.ts';

/** A particle's key has five bits for its emitter's index plus 1. */
const MOST_EMITTERS = 31;
/** Attractors and vortices of one emitter. */
const MOST_FORCES = 8;
/** Sub-emitters of one emitter. */
const MOST_LINKS = 4;
/** The identity quaternion. */
const NO_ROTATION = [0, 0, 0, 1];

/** An emitter that the scene steers. It may be moving, at `travel` m/s. */
export type OwnEmitter = Emitter & { travel?: Vec3 };

export interface EmittersSetup {
  view: View;
  /** The format of the picture that particles are drawn onto. */
  format: GPUTextureFormat;
  /** The flakes' shader switches, so that particles are lit and occluded as flakes are. */
  switches?: Switches;
  terrain?: Pick<Terrain, 'surfaceAt' | 'depthAt'>;
  /** The scene's own emitters, as they are now. Their number and capacities never change. */
  own?: () => OwnEmitter[];
  /** Seconds for which the emitters have been running when the scene opens. */
  headStart?: number;
}

/** The particles that the options ask for, and those of the scene itself. */
export class Emitters {
  readonly lights: EmitterLights;
  /** Keyed by the JSON of the `uses` that they were compiled for. */
  private readonly compiled = new Map<string, Programs>();
  private programs: Programs | undefined;
  private plan: Plan;
  private readonly pool: Holding<Pool>;
  private readonly splats: ParticleSplats;
  private readonly tables: Record<
    'moment' | 'emitters' | 'appearances' | 'carriages' | 'forces' | 'links',
    StructBuffer
  >;
  private readonly shots: Shots;
  /** The emitters of the options, as against the scene's `own`. */
  private chosen: readonly Emitter[] = [];
  /** Each emitter's state, keyed by its identity, in the order of `all`. */
  private sources = new Map<string, Source>();
  /** The eye of the latest step, which the particles' positions are relative to. */
  private eye: Vec3 | undefined;
  private bindings: Bindings = {};

  constructor(
    private readonly gpu: Gpu,
    private readonly setup: EmittersSetup,
  ) {
    this.plan = planOf([], [], gpu.switches);
    this.pool = hold(gpu, {
      shape: ({ options }) => {
        const { events, trailed, uses } = this.planFor(options);
        const classes = uses.SORTS ? DIGIT_CLASSES : 1;
        return [
          events,
          trailed,
          classes,
          // As one string, since the parts of a shape are compared by identity.
          JSON.stringify(this.identitiesOf(options.emitters)),
          ...[...this.own, ...options.emitters].map(({ capacity }) => capacity),
        ];
      },
      allocate: ([events, trailed, classes, identities, ...capacities]) =>
        new Pool(gpu, JSON.parse(identities), capacities, { events, trailed }, classes),
      carry: (from, to) => to.takeOver(from),
      blame: () => ['The capacity of the emitters', 'Ask for less.'],
    });
    this.splats = new ParticleSplats(gpu, ({ options }) => this.planFor(options).uses.splats);
    this.lights = new EmitterLights(gpu, MOST_EMITTERS);
    this.shots = new Shots(gpu);
    this.tables = {
      moment: uniforms(gpu, momentLayout),
      emitters: new StructBuffer(gpu, emitterLayout, MOST_EMITTERS),
      appearances: new StructBuffer(gpu, appearanceLayout, MOST_EMITTERS),
      carriages: new StructBuffer(gpu, carriageLayout, MOST_EMITTERS),
      forces: new StructBuffer(gpu, forceLayout, MOST_EMITTERS * MOST_FORCES),
      links: new StructBuffer(gpu, linkLayout, MOST_EMITTERS * MOST_LINKS),
    };
  }

  get capacity(): number {
    return this.pool.parts.slots;
  }

  get uses(): Plan['uses'] {
    return this.plan.uses;
  }

  private get own(): OwnEmitter[] {
    return this.setup.own?.() ?? [];
  }

  private get all(): OwnEmitter[] {
    return [...this.own, ...this.chosen];
  }

  /** Compiles what some settings need. It changes nothing until they are configured. */
  async prepare({ options }: Settings): Promise<void> {
    const { emitters } = options;
    const { format, switches = {}, own } = this.setup;
    const plan = this.planFor(options);
    checkLimits(emitters, plan);
    const prewarms = emitters.map((emitter, place) => {
      const hasStarted = this.sources.get(identityOf(emitter, place))?.schedule.hasStarted;
      return { seconds: hasStarted ? 0 : emitter.prewarm, emitted: 0 };
    });
    checkWorkload('The prewarm of the emitters', emitters, prewarms, plan.uses.COLLIDES);
    const key = JSON.stringify(plan.uses);
    const hasChosen = emitters.some(({ capacity }) => capacity > 0);
    if (!this.compiled.has(key) && (own || hasChosen)) {
      const { compilePrograms } = await import('./programs.ts');
      const [earlier] = this.compiled.values();
      this.compiled.set(key, await compilePrograms(this.gpu, format, switches, plan.uses, earlier?.renderer));
    }
    // A scene's own emitters, such as the spray of wheels, have nothing to show in its first picture.
    if (hasChosen) await this.compiled.get(key)?.drawing.compile();
  }

  configure({ options, salt, files }: Settings): void {
    const { emitters, appearances, forces, links } = this.tables;
    this.chosen = options.emitters;
    this.plan = this.planFor(options);
    this.programs = this.compiled.get(JSON.stringify(this.plan.uses));
    const { all } = this;
    const sources = this.renewSources();
    const sheets = sheetsOf(this.chosen);
    this.lights.configure(this.plan.uses.shines ? all : []);
    appearances.writeAll(all.map((emitter) => appearanceOf(emitter, files.sprite && sheets)));
    this.tables.moment.set(0, {
      firstSplatting: this.splats.inUse ? this.own.length : MOST_EMITTERS,
      splatColor: linearColor(this.chosen[0]?.palette[0] ?? '#ffffff'),
    });
    forces.writeAll(all.flatMap(forcesOf));
    links.writeAll(this.plan.links);
    for (const [index, { attractors, vortices, jumps }] of all.entries()) {
      const source = sources[index] as Source;
      if (jumps) source.jump();
      const firstAttractor = all.slice(0, index).flatMap(forcesOf).length;
      const firstVortex = firstAttractor + attractors.length;
      emitters.set(index, {
        ...this.plan.places[index],
        firstAttractor,
        firstVortex,
        forcesEnd: firstVortex + vortices.length,
        first: this.pool.parts.firstOf(index),
        // The shader hashes key + salt. This swaps the index in the key for the stream, so that reordering the list
        // leaves the random numbers as they were.
        salt: (salt + ((source.stream - index) << EMITTER_SHIFT)) >>> 0,
      });
    }
  }

  /** `surroundings` are the flakes' bindings. */
  advance(frame: Frame, surroundings: Bindings): void {
    const { programs, tables } = this;
    const pool = this.pool.parts;
    const { eye } = this.setup.view;
    const shift = subtract(eye, this.eye ?? eye);
    const isFirstStep = !this.eye;
    const dt = frame.dt + (isFirstStep ? (this.setup.headStart ?? 0) : 0);
    this.eye = eye;
    if (pool.slots === 0 || !programs) return;
    const lying = this.uses.COLLIDES ? (this.setup.terrain?.depthAt(eye[0], eye[2]) ?? 0) : 0;
    tables.moment.write({ dt, shift, phase: frame.time % (2 * Math.PI), slots: pool.slots, lying });
    const mostDue = this.schedule(frame, dt, eye, subtract(eye, shift));
    const buffers = Object.entries(tables).map(([name, { buffer }]) => [name, buffer]);
    this.bindings = {
      ...surroundings,
      ...Object.fromEntries(buffers),
      ...this.splats.bindings,
      shots: this.shots.buffer,
      shines: this.lights.buffer,
    };
    if (frame.picture) this.splats.clear(frame);
    frame.compute('emitters', (pass) => {
      programs.simulation.run(pass, this.bindings, pool, this.plan, mostDue);
      const sort = programs.drawing.value?.sort;
      if (frame.picture && sort) programs.renderer.list(pass, sort, this.bindings, pool);
    });
  }

  /** Sorts and splats the latest step's particles for one of a host's pictures. `ofPicture` is its own bindings. */
  list(frame: Frame, ofPicture: Bindings): void {
    const { programs } = this;
    const sort = programs?.drawing.value?.sort;
    if (!programs || !sort || this.capacity === 0) return;
    this.bindings = { ...this.bindings, ...ofPicture, ...this.splats.bindings };
    this.splats.clear(frame);
    frame.compute('emitters', (pass) => programs.renderer.list(pass, sort, this.bindings, this.pool.parts));
  }

  /**
   * Draws onto the picture; into the scene's linear light, for a lens to refract; or into the alpha channel of a
   * transparent picture.
   */
  draw(pass: GPURenderPassEncoder, target: 'ontoPicture' | 'intoLight' | 'intoAlpha' = 'ontoPicture'): void {
    const pipelines = this.programs?.drawing.value?.[target];
    if (!pipelines || this.capacity === 0) return;
    this.programs?.renderer.draw(pass, pipelines, this.bindings, this.pool.parts, this.all);
    if (this.splats.inUse) pipelines.specks?.cover(pass, this.bindings);
  }

  /** Queues a burst, which the next step launches. */
  emit(name: number | string, { count, position }: Burst): void {
    const index = this.indexOf(name);
    const emitter = this.all[index] as Emitter;
    const sources = [...this.sources.values()];
    const source = sources[index] as Source;
    const fitting = Math.min(count ?? emitter.burst, emitter.capacity - source.askedCount);
    if (fitting <= 0) return;
    if (sources.reduce((sum, { asked }) => sum + asked.length, 0) >= MOST_SHOTS) {
      const most = MOST_SHOTS.toLocaleString('en-US');
      throw new SnowError('limit', `emit may be called ${most} times between two steps. Take a step first.`);
    }
    source.asked.push({ count: fitting, position });
    source.askedCount += fitting;
    source.emitted += fitting;
  }

  /** Throws if a step of so many seconds would be too much work at once. */
  checkStep(seconds: number): void {
    const sources = [...this.sources.values()].slice(this.own.length);
    const tasks = sources.map(({ emitted }) => ({ seconds, emitted }));
    checkWorkload(`A step of ${seconds} s`, this.chosen, tasks, this.uses.COLLIDES);
  }

  async read(name: number | string): Promise<ParticleReading> {
    const { programs, eye } = this;
    const index = this.indexOf(name);
    const none = new Float32Array();
    if (!programs || !eye || !this.bindings.emitters)
      return { position: none, velocity: none, size: none, angle: none };
    return this.pool.parts.read(index, programs.read.required, this.bindings, eye);
  }

  private identitiesOf(chosen: readonly Emitter[]): string[] {
    return [...this.own.map((_, place) => `own ${place}`), ...chosen.map(identityOf)];
  }

  /** Keeps the sources of the emitters that are still in the list, and gives each new one an unused random stream. */
  private renewSources(): Source[] {
    const identities = this.identitiesOf(this.chosen);
    const before = this.sources;
    const streams = new Set(identities.map((identity) => before.get(identity)?.stream));
    this.sources = new Map();
    for (const [index, identity] of identities.entries()) {
      let stream = index;
      while (streams.has(stream)) stream = (stream + 1) % MOST_EMITTERS;
      const source = before.get(identity) ?? new Source(stream);
      streams.add(source.stream);
      this.sources.set(identity, source);
    }
    return [...this.sources.values()];
  }

  private planFor({ emitters }: Settings['options']): Plan {
    return planOf(this.own, emitters, this.gpu.switches);
  }

  /** Uploads each emitter's state and births for a step of `dt`. Returns the most births of any one emitter. */
  private schedule(frame: Frame, dt: number, eye: Vec3, lastEye: Vec3): number {
    const { all, tables } = this;
    const shots: StructValues[] = [];
    let mostDue = 0;
    for (const [index, source] of [...this.sources.values()].entries()) {
      const emitter = all[index] as OwnEmitter;
      const center = this.centerOf(emitter);
      const firstShot = shots.length;
      let total = 0;
      for (const { count = 0, position } of source.asked.splice(0)) {
        total = Math.min(total + count, emitter.capacity);
        const start = position ? this.centerOf({ ...emitter, position }) : center;
        shots.push({
          total,
          age: frame.dt,
          offset: subtract(start, center),
          unbounded: Number(Boolean(position)),
        });
      }
      source.askedCount = 0;
      const births = source.schedule.advance(emitter, dt, total);
      const emits = emitter.rate > 0 || births.bursting > births.fired;
      mostDue = Math.max(mostDue, births.due);
      tables.emitters.set(index, {
        ...motionOf(emitter),
        ...births,
        position: subtract(center, eye),
        shots: [firstShot, shots.length],
        travel: emitter.travel ?? source.travelTo(center, frame.dt, emitter, emits),
      });
      const {
        from = lastEye,
        to = lastEye,
        rotation = NO_ROTATION,
      } = source.carriageTo(center, emitter) ?? {};
      tables.carriages.set(index, {
        before: subtract(from, lastEye),
        after: subtract(to, lastEye),
        rotation,
      });
    }
    tables.emitters.upload(0, all.length);
    if (this.uses.carries) tables.carriages.upload(0, all.length);
    this.shots.write(shots);
    return mostDue;
  }

  /** An emitter's index in `all`, from its index in the options' list or its id. */
  private indexOf(name: number | string): number {
    const { chosen } = this;
    const place = typeof name === 'number' ? name : chosen.findIndex(({ id }) => id && id === name);
    if (chosen[place]) return this.sources.size - chosen.length + place;
    const message =
      typeof name === 'number'
        ? `There is no emitters[${name}]: the list has ${chosen.length}.`
        : `No emitter has the id ${JSON.stringify(name.slice(0, 80))}.`;
    throw new SnowError('invalid-option', message);
  }

  private centerOf({ position: [x, y, z], onGround }: Emitter): Vec3 {
    const groundHeight = onGround ? this.setup.terrain?.surfaceAt(x, z) : 0;
    return [x, y + (groundHeight || 0), z];
  }
}
