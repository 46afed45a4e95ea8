import { clamp } from '../math.ts';
import type { Options } from '../options/schema.ts';

interface Habit {
  /** Fall speed in m/s is `speedFactor · D ^ speedExponent`, with the diameter D in mm. */
  speedFactor: number;
  speedExponent: number;
  /** Mass in mg is `massFactor · D ^ massExponent`. */
  massFactor: number;
  massExponent: number;
  /** The diameters that were measured, in mm. Beyond them the speed is that of the nearer end. */
  measuredMm: readonly [number, number];
}

/** Fall speeds and masses of Locatelli & Hobbs (1974). */
export const HABITS: Record<Options['flakes']['habit'], Habit> = {
  aggregate: {
    speedFactor: 0.8,
    speedExponent: 0.16,
    massFactor: 0.073,
    massExponent: 1.4,
    measuredMm: [2, 10],
  },
  plates: {
    speedFactor: 0.69,
    speedExponent: 0.41,
    massFactor: 0.037,
    massExponent: 1.9,
    measuredMm: [0.2, 3],
  },
  dendrite: {
    speedFactor: 0.62,
    speedExponent: 0.33,
    massFactor: 0.015,
    massExponent: 2.3,
    measuredMm: [1.8, 4],
  },
  graupel: {
    speedFactor: 1.3,
    speedExponent: 0.66,
    massFactor: 0.078,
    massExponent: 2.8,
    measuredMm: [0.5, 3],
  },
};

/** In m/s, for a diameter in metres. */
export function fallSpeedOf({ speedFactor, speedExponent, measuredMm }: Habit, diameter: number): number {
  return speedFactor * clamp(1000 * diameter, ...measuredMm) ** speedExponent;
}

/** The diameter in metres of the flake that melts to a drop of `meltedMm`. A mm³ of water weighs 1 mg. */
export function diameterFromMelted({ massFactor, massExponent }: Habit, meltedMm: number): number {
  return (((Math.PI / 6) * meltedMm ** 3) / massFactor) ** (1 / massExponent) / 1000;
}
