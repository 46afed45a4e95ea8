// The workload's physics as constants and arrays, for contenders that simulate the flakes themselves.
import { direction, radians, randomStream, scale, type Vec3, wrap } from '../../core/math.ts';
import type { Emitter } from '../../core/options/emitter.ts';
import { resolve } from '../../core/options/resolve.ts';
import { HABITS } from '../../core/science/habits.ts';
import { saltOf } from '../../core/settings.ts';
import { windWaves } from '../../snow/wind/waves.ts';
import { FLUTTER, type Job, STEP_SECONDS, VOLUME, WIND, WORKLOADS } from '../workloads.ts';

export const GRAVITY = 9.81;
export const MEAN_WIND: Vec3 = scale(direction(radians(WIND.direction)), WIND.speed);
export const WAVES = windWaves(WIND, { long: VOLUME.size, short: VOLUME.size }, saltOf(1));
/** In m/s. */
export const FLUTTER_SPEED = 0.6 * FLUTTER;
/** In Hz. */
export const FLUTTER_RATE = 0.8;

/**
 * The terminal speed in m/s for a diameter in metres, by a power law that is clamped to the sizes it was
 * measured for.
 */
export function fallSpeedOf(diameter: number): number {
  const { speedFactor, speedExponent, measuredMm } = HABITS.aggregate;
  return speedFactor * Math.min(Math.max(1000 * diameter, measuredMm[0]), measuredMm[1]) ** speedExponent;
}

/** Each wind wave's phase, in turns. */
export function phasesAt(step: number): number[] {
  return WAVES.map(({ phase, frequency }) => wrap(phase - frequency * step * STEP_SECONDS, 1));
}

/** Four floats for each flake in each array. */
export interface FlakeArrays {
  /** x, y and z from the volume's centre, and the diameter. */
  places: Float32Array<ArrayBuffer>;
  /** The velocity, and the fall speed in still air. */
  motions: Float32Array<ArrayBuffer>;
}

/** Flakes at rest, spread evenly through the volume. Every call gives the same ones. */
export function scatter(count: number, { workload }: Job): FlakeArrays {
  const random = randomStream(1);
  const [smallest, largest] = WORKLOADS[workload].diameter;
  const places = new Float32Array(4 * count);
  const motions = new Float32Array(4 * count);
  for (let at = 0; at < places.length; at += 4) {
    const diameter = smallest + (largest - smallest) * random();
    for (const axis of [0, 1, 2] as const) places[at + axis] = (random() - 0.5) * VOLUME.size[axis];
    places[at + 3] = diameter;
    motions[at + 3] = fallSpeedOf(diameter);
  }
  return { places, motions };
}

export const PARTICLE_LOOKS = {
  white: { palette: ['#ffffff'], blend: 'alpha' },
  tinted: { palette: ['#ffb060'], blend: 'alpha' },
  additive: { palette: ['#ffa040', '#ffe0b0'], blend: 'additive' },
} as const;

export type ParticleLook = keyof typeof PARTICLE_LOOKS;

/** One emitter that keeps the workload's volume full of soft particles. */
export function emitterOf({ workload }: Job, look: ParticleLook): Emitter {
  const shape = { shape: 'box', position: VOLUME.center, extent: scale(VOLUME.size, 0.5) } as const;
  const life = { size: WORKLOADS[workload].diameter, lifetime: [1, 3], fadeIn: 0, wind: 1 } as const;
  return resolve({ emitters: [{ ...shape, ...life, ...PARTICLE_LOOKS[look] }] }).emitters[0] as Emitter;
}
