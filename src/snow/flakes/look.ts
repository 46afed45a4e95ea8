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

/** Real air holds far more flakes than are simulated, so at this count a typical one of 1 mm is drawn so large. */
const USUAL_COUNT = 500_000;
const DRAWN_MILLIMETRE = 0.0056;
/** The drawn size grows as this power of the typical size, and levels off at this many times the typical. */
const GROWTH = 0.33;
const LARGEST_SHARE = 3.4;
/** Only the flakes under a cloud are seen, so each must stand for more. */
const UNDER_CLOUDS = 1.7;

/** Fewer flakes than usual are each drawn larger, and more are drawn smaller. */
const sparsenessOf = (usual: number, count: number): number =>
  clamp((usual / Math.max(count, 1)) ** 0.3, 0.4, 2.7);

/** In metres, of a typical natural flake among so many out of doors. */
export function drawnDiameterOf(options: Options, count: number): number {
  const { flakes, weather } = options;
  const usual = USUAL_COUNT * (flakes.count === 'auto' ? fullnessOf(weather.rate) : 1);
  const boldness = weather.clouds.length > 0 && flakes.volume === 'auto' ? UNDER_CLOUDS : 1;
  return (
    sparsenessOf(usual, count) * boldness * DRAWN_MILLIMETRE * (1000 * typicalDiameter(options)) ** GROWTH
  );
}

/** The values of `Look` in wgsl/flakes/projection.wgsl. A number for `sizing` is a medium's `trueSizeCount`. */
export function lookOf(options: Options, count: number, sizing: 'outdoors' | 'plain' | number): StructValues {
  const { flakes } = options;
  const plain = { shapeRow: SHAPE_ROWS[flakes.habit], magnification: 1, restraint: 0 };
  if (sizing === 'plain' || flakes.diameter !== 'auto') return plain;
  if (sizing !== 'outdoors') return { ...plain, magnification: Math.max(sparsenessOf(sizing, count), 1) };

  const drawn = drawnDiameterOf(options, count);
  return {
    ...plain,
    magnification: drawn / typicalDiameter(options),
    restraint: 1 / (LARGEST_SHARE * drawn),
  };
}

/** Drawing a flake by itself costs about as much as so many pixels of a pass over the picture. */
const PIXELS_PER_FLAKE = 40;
/** In metres. Larger flakes would mostly be billboards, which cost far more than that. */
const LARGEST_SPARSE = 0.03;

/** Whether flakes are so few that drawing them is quicker than splatting them. */
export function isSparse({ options: { flakes }, count, size: [width, height] }: Settings): boolean {
  const small = flakes.diameter === 'auto' || flakes.diameter[1] <= LARGEST_SPARSE;
  return count === 0 || (small && count * PIXELS_PER_FLAKE < width * height);
}
