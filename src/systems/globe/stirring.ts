import emitterLayout from 'wgsl-struct:emitters/emitter/Emitter';
import swirlLayout from 'wgsl-struct:globe/sink/Swirl';
import type { Placement } from '../../core/geometry.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, type StructValues, uniforms } from '../../core/gpu/structs.ts';
import { add, hash, perAxis, randomStream, scale, type Vec3 } from '../../core/math.ts';
import { emitterWith } from '../../core/options/resolve.ts';
import type { Options } from '../../core/options/schema.ts';
import type { Settings } from '../../core/settings.ts';
import type { Push } from '../water/water.ts';
import { SPOUT } from './figures.ts';

interface Mode {
  /** The share of its size that a resting flake loses in a second. */
  melting: number;
  /** The rate at which resting flakes return to the water, in 1/s. */
  returning: number;
  /** A stirring that never stops, as the strength of shaking that it adds in a second. */
  restlessness: number;
  /** True if flakes return through the fountain, rather than at the top. */
  spouting?: true;
}

const MODES: Record<Options['globe']['mode'], Mode> = {
  drift: { melting: 0, returning: 2, restlessness: 0.02 },
  melt: { melting: 0.4, returning: 0, restlessness: 0 },
  regenerate: { melting: 0.4, returning: 2, restlessness: 0 },
  spray: { melting: 0, returning: 0.5, restlessness: 0, spouting: true },
  settle: { melting: 0, returning: 0, restlessness: 0 },
};

/** An emitter whose particles are the globe's own flakes. */
export const FOUNTAIN = emitterWith({
  shape: 'disc',
  position: SPOUT,
  extent: [0.01, 0, 0.01],
  velocityMin: [0, 2.5, 0],
  velocityMax: [0, 2.8, 0],
  spread: 1.35,
});

/** The strength of the shake that the scene opens with. */
const OPENING_STRENGTH = 0.4;
/** The time constant with which a shake passes into the water, in seconds. */
const SHAKE_TIME = 0.45;
/** A strength below this counts as none. */
const FAINTEST = 1e-4;
/** A shake of strength 1 lifts all but e^−LIFTING of the resting flakes. */
const LIFTING = 7;
/** The speeds that a shake of strength 1 gives the water, in m/s: see `Push`. */
const SPIN = 2.1;
const JET = 3;
const EDDIES = 0.6;
/** How far the spin's axis wanders from the vertical, as a slope. */
const SPIN_WANDER = 0.55;
/** How far the jet wanders from the centre along each axis, in metres. */
const JET_WANDER = 0.4;
/** In m/s: how fast lifted flakes leap after the faintest shake, and what a strength of 1 adds to that. */
const LEAST_LEAP = 0.5;
const LEAP_GAIN = 1.6;
/** Seconds in which the stirring's shape changes. */
const WANDERING = 5;

/** Turns shaking into pushes on the water, and tells the flakes what the mode wants of them. */
export class Stirring {
  readonly bindings: Bindings;
  private readonly uniforms: StructBuffer;
  private mode = MODES.drift;
  private salt = 0;
  private steps = 0;
  private shakes = 0;
  /** Strength that has not yet passed into the water. */
  private pending = 0;

  /** `fountain` is `FOUNTAIN` as shaders read it. */
  constructor(gpu: Gpu, fountain: StructValues) {
    const spout = uniforms(gpu, emitterLayout);
    spout.write(fountain);
    this.uniforms = uniforms(gpu, swirlLayout);
    this.bindings = { swirl: this.uniforms.buffer, fountain: spout.buffer };
  }

  configure({ options, salt }: Settings): void {
    this.mode = MODES[options.globe.mode];
    this.salt = salt;
  }

  shake(strength: number): void {
    if (this.pending === 0 && strength >= FAINTEST) this.shakes++;
    this.pending += strength;
  }

  advance({ dt, time }: Frame, { axes }: Placement): Push {
    const { melting, returning, restlessness, spouting } = this.mode;
    const opening = this.steps === 0 ? OPENING_STRENGTH : 0;
    if (dt > 0 || opening > 0) this.steps++;
    if (this.pending < FAINTEST) this.pending = 0;
    const shaken = this.pending * (1 - Math.exp(-dt / SHAKE_TIME));
    // The world's down, in the globe's own axes.
    const down = perAxis((axis) => -axes[axis][1]);
    this.uniforms.write({
      down,
      key: hash(this.steps + this.salt),
      spouting: Number(spouting ?? false),
      lifted: 1 - Math.exp(-LIFTING * shaken),
      leapSpeed: LEAST_LEAP + LEAP_GAIN * Math.min(this.pending, 1),
      melting: melting * dt,
      returning: 1 - Math.exp(-returning * dt),
      meltedToReturn: Number(melting > 0),
    });
    this.pending -= shaken;
    return this.pushOf(opening + shaken + restlessness * Math.min(dt, WANDERING), down, time);
  }

  /** The water spins about the vertical, rolls over a little, and wells up in a column. */
  private pushOf(strength: number, down: Vec3, time: number): Push {
    const random = randomStream(this.salt + this.shakes);
    const wandering = (): Vec3 =>
      perAxis(() => Math.sin(2 * Math.PI * random() + (time * (0.5 + random())) / WANDERING));
    return {
      spin: scale(add(down, scale(wandering(), SPIN_WANDER)), SPIN * strength),
      jet: scale(down, -JET * strength),
      jetCenter: scale(wandering(), JET_WANDER),
      eddies: EDDIES * strength,
      eddyPhases: wandering(),
    };
  }
}
