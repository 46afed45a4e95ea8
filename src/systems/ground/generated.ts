// Generated land. The twin of `generatedHeight` in wgsl/ground/relief.wgsl, which explains the recipe.
import CELL_BITS from 'wgsl-const:ground/relief/CELL_BITS';
import OCTAVES from 'wgsl-const:ground/relief/OCTAVES';
import RANGE_BITS from 'wgsl-const:ground/relief/RANGE_BITS';
import { clamp, smoothstep, wrap } from '../../core/math.ts';
import { perlin } from '../../core/noise.ts';
import { placeOf } from '../../core/place.ts';

/** Heights in metres of the three scales of land. */
export interface Landforms {
  mountains: number;
  hills: number;
  dunes: number;
}

// These are not single decimal numbers in the shader, so they cannot be imported. They have the same names there.
const OCTAVE_SHIFT = [0x3c6ef372, 0x1b873593] as const;
const FOOTHILLS = [-0.05, 0.3] as const;
const DRIFTS_DOWNWIND = [15, 5] as const;
const DRIFT_PERIOD = 0x20000;
const DRIFTS_RISE = [4, 18] as const;
const HILLS_RISE = [0, 500] as const;
const MOUNTAINS_RISE = [1200, 8000] as const;
const RING_ENDS = [9000, 16_000] as const;

/**
 * Shares out the land's whole height, in metres. Dunes and hills each take a share up to a limit, and
 * mountains the rest.
 */
export function landformsOf(relief: number): Landforms {
  const dunes = Math.min(0.15 * relief, 1.5);
  const hills = Math.min(0.7 * relief, 50);
  return { dunes, hills, mountains: relief - hills - dunes };
}

function octavesAt(x: number, z: number, salt: number): (octave: number) => number {
  const octaves: number[] = [];
  let [atX, atZ] = [placeOf(x), placeOf(z)];
  for (let octave = 0; octave < OCTAVES; octave++) {
    atX = (atX + OCTAVE_SHIFT[0]) | 0;
    atZ = (atZ + OCTAVE_SHIFT[1]) | 0;
    octaves.push(perlin(atX, atZ, CELL_BITS, salt + octave));
    [atX, atZ] = [2 * atX - atZ, atX + 2 * atZ];
  }
  return (octave) => octaves[octave] ?? 0;
}

const saturate = (x: number): number => clamp(x, 0, 1);
const crest = (noise: number, bluntness: number): number =>
  saturate(1 + bluntness - Math.hypot(1.7 * noise, bluntness)) ** 2;

function driftAt(x: number, z: number, bend: number): number {
  const downwind = DRIFTS_DOWNWIND[0] * placeOf(x) + DRIFTS_DOWNWIND[1] * placeOf(z);
  const phase = wrap(downwind / DRIFT_PERIOD + bend, 1);
  return Math.min(smoothstep(0, 0.9, phase), 1 - smoothstep(0.72, 1, phase));
}

function rangesAt(x: number, z: number, salt: number): number {
  const halfCell = 2 ** (RANGE_BITS - 1);
  const noise = perlin(placeOf(x) + halfCell, placeOf(z) + halfCell, RANGE_BITS, salt + OCTAVES);
  return smoothstep(FOOTHILLS[0], FOOTHILLS[1], noise);
}

export function generatedHeight(x: number, z: number, salt: number, heights: Landforms): number {
  const n = octavesAt(x, z, salt);
  const range = Math.hypot(x, z);
  const massif = crest(0.8 * n(0) + 0.25 * n(1), 0.03);
  const ridges = crest(n(1) + 0.15 * n(2), 0.01);
  const spurs = crest(n(2) + 0.2 * n(3), 0.01);
  const crags = 0.07 * crest(n(3), 0.01) + 0.028 * crest(n(4), 0.01) + 0.012 * n(5) + 0.005 * n(6);
  const mountains = massif * massif * (0.25 + ridges * (0.42 + 0.12 * spurs) + 0.11 * spurs + crags);
  const hills = 0.5 + 0.55 * n(3) + 0.3 * n(4) + 0.12 * n(5) + 0.04 * n(6);
  const drifts =
    driftAt(x, z, 1.6 * n(6) + 0.9 * n(7) + 0.15 * n(8)) * saturate(0.6 + 1.7 * n(7) + 0.6 * n(5));
  const dunes =
    0.2 +
    0.35 * n(6) +
    0.4 * drifts * smoothstep(DRIFTS_RISE[0], DRIFTS_RISE[1], range) +
    0.16 * crest(n(8) + 0.3 * n(9), 0.1) +
    0.035 * n(9) +
    0.008 * n(10);
  const inRing = 1 - smoothstep(RING_ENDS[0], RING_ENDS[1], range);
  const mountainous =
    smoothstep(MOUNTAINS_RISE[0], MOUNTAINS_RISE[1], range) * Math.max(rangesAt(x, z, salt), inRing);
  return (
    heights.mountains * saturate(mountains) * mountainous +
    heights.hills * saturate(hills) * smoothstep(HILLS_RISE[0], HILLS_RISE[1], range) +
    heights.dunes * saturate(dunes)
  );
}
