// Chooses the eight plane waves that make gusts and eddies.
import {
  add,
  cross,
  direction,
  dot,
  length,
  normalize,
  perAxis,
  radians,
  randomStream,
  scale,
  subtract,
  type Vec3,
} from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';

export interface Wave {
  /** In cycles per metre. */
  wavenumber: Vec3;
  /** In m/s, at right angles to the wavenumber. */
  amplitude: Vec3;
  /** In cycles, at the world's origin and at time 0. */
  phase: number;
  /** In cycles per second, at a fixed point. */
  frequency: number;
}

export type Periods = Record<'long' | 'short', Vec3>;

/** In metres. With the gusts, the first two make up the four long waves. */
const EDDY_WAVELENGTHS = [17, 11, 7.5, 5, 3.5, 2.5];
/** `wavelength` is in metres, and `skew` is the degrees from downwind at which the wave points. */
const GUSTS = [
  { wavelength: 26, skew: 52 },
  { wavelength: 15, skew: -58 },
];
/** Radians by which a gust's wave points above the horizontal. */
const GUST_ELEVATION = 0.3;
/** Of each gust's wave at a `gust` of 1, as a fraction of the mean speed. */
const GUST_AMPLITUDE = 0.6;
/** The size in metres of an eddy that moves the air at the reference speed. */
const REFERENCE_EDDY = 8;
/** Gusts outrun the mean wind by this factor, so they sweep through the flakes. */
const GUST_PACE = 1.6;

/** The nearest wavenumber that repeats with the box: what leaves by one side then matches what enters by the other. */
function periodicWavenumber(heading: Vec3, wavelength: number, box: Vec3): Vec3 {
  const turns = perAxis((axis) => (heading[axis] * box[axis]) / wavelength);
  // At least one cycle must fit along some axis, or the wave would round to nothing.
  const boost = Math.max(1, 1 / Math.max(...turns.map(Math.abs)));
  return perAxis((axis) => Math.round(turns[axis] * boost) / box[axis]);
}

export function windWaves(wind: Omit<Options['wind'], 'convection'>, periods: Periods, salt: number): Wave[] {
  const random = randomStream(salt);
  const anyDirection = (): Vec3 => direction(2 * Math.PI * random(), Math.asin(2 * random() - 1));
  const downwind = direction(radians(wind.direction));
  const mean = scale(downwind, wind.speed);

  const gusts = GUSTS.map(({ wavelength, skew }): Wave => {
    const wavenumber = periodicWavenumber(
      direction(radians(wind.direction + skew), GUST_ELEVATION),
      wavelength,
      periods.long,
    );
    const normal = normalize(wavenumber);
    const alongCrests = subtract(downwind, scale(normal, dot(normal, downwind)));
    const amplitude = scale(alongCrests, GUST_AMPLITUDE * wind.gust * wind.speed);
    return { wavenumber, amplitude, phase: random(), frequency: GUST_PACE * dot(wavenumber, mean) };
  });

  // Still air stirs a little too. Speeds go as the cube root of size (Kolmogorov 1941).
  const referenceSpeed = wind.turbulence * (0.5 + 0.2 * wind.speed);
  const eddies = EDDY_WAVELENGTHS.map((wavelength, index): Wave => {
    // Each leans toward another axis, so that no seed leaves a direction unstirred.
    const lean = perAxis((axis) => (axis === index % 3 ? 1.2 : 0));
    const box = index < 2 ? periods.long : periods.short;
    const wavenumber = periodicWavenumber(normalize(add(lean, anyDirection())), wavelength, box);
    const speed = referenceSpeed * Math.cbrt(Math.min(1 / length(wavenumber), wavelength) / REFERENCE_EDDY);
    const amplitude = scale(normalize(cross(wavenumber, anyDirection())), speed);
    // Eddies ride the mean wind, and change in the time they take to turn over.
    const turnover = speed * length(wavenumber) * (index % 2 ? 1 : -1);
    return { wavenumber, amplitude, phase: random(), frequency: dot(wavenumber, mean) + turnover };
  });
  return [...gusts, ...eddies];
}
