import type { Options } from '../options/schema.ts';

export interface Habit {
  /** Fall speed in m/s is `speedFactor · D ^ speedExponent`, with the diameter D in mm. */
  speedFactor: number;
  speedExponent: number;
  /** The diameters that were measured, in mm. Beyond them the speed is that of the nearer end. */
  measuredMm: readonly [number, number];
}

/** Fall speeds of Locatelli & Hobbs (1974). */
export const HABITS: Record<Options['flakes']['habit'], Habit> = {
  aggregate: { speedFactor: 0.8, speedExponent: 0.16, measuredMm: [2, 10] },
  plates: { speedFactor: 0.69, speedExponent: 0.41, measuredMm: [0.2, 3] },
  dendrite: { speedFactor: 0.62, speedExponent: 0.33, measuredMm: [1.8, 4] },
  graupel: { speedFactor: 1.3, speedExponent: 0.66, measuredMm: [0.5, 3] },
};
