// How large flakes are drawn, and in which shapes. The sizes are chosen by eye.
import type { StructValues } from '../../core/gpu/structs.ts';
import { clamp } from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';
import { fullnessOf, typicalDiameter } from '../../core/science/snowfall.ts';
import type { Settings } from '../../core/settings.ts';

/** The row of the crystal atlas that each habit draws from. */
const SHAPE_ROWS: Record<Options['flakes']['habit'], number> = {
  plates: 0,
  dendrite: 1,
  aggregate: 2,
  graupel: 3,
};

/** Real air holds far more flakes than are simulated, so flakes are drawn enlarged. Sizes are tuned at this count. */
const USUAL_COUNT = 500_000;
/** The drawn diameter, in metres, of a typical flake of 1 mm at that count. */
const DRAWN_MILLIMETRE = 0.0056;
/** The drawn diameter grows as this power of the typical true diameter. */
const GROWTH = 0.33;
/** The largest flakes level off at this many times the typical drawn diameter. */
const LARGEST_SHARE = 3.4;
/** Scales the drawn size when it snows from clouds: only the flakes under one are seen, so each stands for more. */
const UNDER_CLOUDS = 1.7;

/** Fewer flakes than usual are each drawn larger, and more are drawn smaller. */
const sizeScaleForCount = (usual: number, count: number): number =>
  clamp((usual / Math.max(count, 1)) ** 0.3, 0.4, 2.7);

/** The drawn diameter, in metres, of a typical natural flake out of doors, when there are `count` flakes. */
export function drawnDiameterOf(options: Options, count: number): number {
  const { flakes, weather } = options;
  const usual = USUAL_COUNT * (flakes.count === 'auto' ? fullnessOf(weather.rate) : 1);
  const forClouds = weather.clouds.length > 0 && flakes.volume === 'auto' ? UNDER_CLOUDS : 1;
  const typicalMm = 1000 * typicalDiameter(options);
  return sizeScaleForCount(usual, count) * forClouds * DRAWN_MILLIMETRE * typicalMm ** GROWTH;
}

/** How flakes of natural size are magnified. */
export type Sizing =
  | { kind: 'trueSize' }
  /** As `drawnDiameterOf` says. */
  | { kind: 'outdoors' }
  /** Only when there are fewer than `trueSizeCount`. */
  | { kind: 'byCount'; trueSizeCount: number };

/** The values of `Look` in wgsl/flakes/projection.wgsl. */
export function lookOf(options: Options, count: number, sizing: Sizing): StructValues {
  const { flakes } = options;
  const trueSize = { shapeRow: SHAPE_ROWS[flakes.habit], magnification: 1, inverseLargestDiameter: 0 };
  if (sizing.kind === 'trueSize' || flakes.diameter !== 'auto') return trueSize;
  if (sizing.kind === 'byCount')
    return { ...trueSize, magnification: Math.max(sizeScaleForCount(sizing.trueSizeCount, count), 1) };

  const drawn = drawnDiameterOf(options, count);
  return {
    ...trueSize,
    magnification: drawn / typicalDiameter(options),
    inverseLargestDiameter: 1 / (LARGEST_SHARE * drawn),
  };
}

/** Rasterising one flake costs about as much as this many pixels of a full-screen pass. */
const PIXELS_PER_FLAKE = 40;
/** The largest diameter of sparse flakes, in metres. Larger ones would mostly be billboards, which cost far more. */
const LARGEST_SPARSE = 0.03;

/** Whether flakes are so few that drawing them is quicker than splatting them. */
export function isSparse({ options: { flakes }, count, size: [width, height] }: Settings): boolean {
  const small = flakes.diameter === 'auto' || flakes.diameter[1] <= LARGEST_SPARSE;
  return count === 0 || (small && count * PIXELS_PER_FLAKE < width * height);
}
