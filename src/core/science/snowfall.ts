// Snow in the air, by its rate in mm of water an hour.

import { direction, radians, type Vec3 } from '../math.ts';
import type { Options } from '../options/schema.ts';
import { diameterFromMelted, fallSpeedOf, HABITS } from './habits.ts';
import { meanWindShareBelow } from './profile.ts';

/** The melted diameters of the flakes in play, in mm. Haze stands for the smaller ones. */
export const MELTED_MM = [0.5, 8] as const;
/** Extinction of clear winter air, in 1/m. */
export const CLEAR_AIR = 0.9e-4;
/** From this rate up, an `auto` count is all in play. */
const FULL_AIR_RATE = 0.1;
/** Lower rates are given the size distribution of this one. */
const FAINTEST_RATE = 0.001;

/** Λ of Gunn & Marshall (1958), in 1/mm: melted diameters are spread as e^(−Λ·Dm). */
export const sizeSlopeOf = (rate: number): number => 2.55 * Math.max(rate, FAINTEST_RATE) ** -0.48;

/** Their N0, in flakes for each m³ and mm. */
const interceptOf = (rate: number): number => 3800 * Math.max(rate, FAINTEST_RATE) ** -0.87;

/** In 1/m (Stoelinga & Warner 1999), and never less than that of clear air. */
export function extinctionOf(rate: number): number {
  const gramsPerCubicMetre = (Math.PI * interceptOf(rate)) / sizeSlopeOf(rate) ** 4 / 1000;
  return Math.max((10.36 * gramsPerCubicMetre ** 0.7776) / 1000, CLEAR_AIR);
}

/** In metres (Koschmieder). */
export const visibilityOf = (rate: number): number => 3.912 / extinctionOf(rate);

/** The share of an `auto` count that is in play. Chosen by eye: lighter snow shows fewer flakes. */
export const fullnessOf = (rate: number): number => Math.min(rate / FULL_AIR_RATE, 1) ** 1.5;

/** In metres: that of the mean melted diameter, or the middle of the chosen range. */
export function typicalDiameter({ flakes: { habit, diameter }, weather }: Options): number {
  if (diameter !== 'auto') return (diameter[0] + diameter[1]) / 2;
  return diameterFromMelted(HABITS[habit], MELTED_MM[0] + 1 / sizeSlopeOf(weather.rate));
}

/** The most metres that snow travels sideways for each metre down. In a stronger wind, eddies carry it down as well. */
export const STEEPEST_SLANT = 5;

/** The unit vector toward where a typical flake comes from, on its way down from so many metres. */
export function upwindOf(options: Options, height: number): Vec3 {
  const { wind, flakes } = options;
  const slant =
    (wind.speed * meanWindShareBelow(height)) / fallSpeedOf(HABITS[flakes.habit], typicalDiameter(options));
  return direction(radians(wind.direction + 180), Math.atan2(1, Math.min(slant, STEEPEST_SLANT)));
}
