import { clamp, hash, type Vec2, wrap } from '../core/math.ts';
import type { Range } from '../core/options/fields.ts';
import type { Rgba } from './colors.ts';
import type { Movement } from './input.ts';
import type { PageSettings } from './options.ts';

/** One step's values for `Air` in wgsl/page/air.wgsl. */
export type AirStep = Movement & { color: Rgba } & Record<
    'dt' | 'clock' | 'spinClock' | 'salt' | 'count' | 'pixelRatio' | 'turbulence' | 'ending',
    number
  > &
  Record<'view' | 'field' | 'stretch' | 'size' | 'opacity' | 'drift', Vec2>;

/** Seconds in which the clocks run from 0 to 1. */
const CLOCK_PERIOD = 64;
/** In square CSS pixels, when the count is `auto`. */
const AREA_PER_FLAKE = 36 * 36;
/** The view may grow or shrink by so many pixels, as by a phone's address bar, before any flake is moved. */
const SLACK = 64;
/** Soft flakes gain nothing from more pixels than these. */
const HIGHEST_PIXEL_RATIO = 2;
/** Of the canvas, in device pixels. */
const LONGEST_SIDE = 4096;

export const pixelRatioFor = (ratio: number, view: Vec2): number =>
  Math.min(ratio, HIGHEST_PIXEL_RATIO, LONGEST_SIDE / Math.max(...view));

const rangeOf = (value: number | Range): Range => (typeof value === 'number' ? [value, value] : value);

/** The clocks of the air over a page, and the field that its flakes wrap in. */
export class AirState {
  private clock = 0;
  private spinClock = 0;
  private field: Vec2 | undefined;
  private readonly ownSeed = Math.floor(Math.random() * 2 ** 32);

  step(
    dt: number,
    view: Vec2,
    settings: PageSettings,
    ratio: number,
  ): Omit<AirStep, keyof Movement | 'color' | 'ending'> {
    const { count, seed, speed, wind, spin, turbulence } = settings;
    const before = this.field ?? [view[0] + SLACK, view[1] + SLACK];
    const side = (axis: 0 | 1): number => clamp(before[axis], view[axis], view[axis] + 2 * SLACK);
    const field: Vec2 = [side(0), side(1)];
    this.field = field;
    this.clock = wrap(this.clock + dt / CLOCK_PERIOD, 1);
    this.spinClock = wrap(this.spinClock + (spin * dt) / CLOCK_PERIOD, 1);
    return {
      dt,
      view,
      field,
      turbulence,
      stretch: [field[0] / before[0], field[1] / before[1]],
      // The middle of the step, where the shader samples the wind.
      clock: this.clock - dt / CLOCK_PERIOD / 2,
      spinClock: spin === 0 ? 0 : this.spinClock,
      salt: hash(seed === 'auto' ? this.ownSeed : seed),
      count: count === 'auto' ? Math.ceil((field[0] * field[1]) / AREA_PER_FLAKE) : count,
      pixelRatio: pixelRatioFor(ratio, view),
      size: rangeOf(settings.size),
      opacity: rangeOf(settings.opacity),
      drift: [wind, speed],
    };
  }
}
