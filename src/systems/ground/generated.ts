// Generated land. The twin of `generatedHeight` in wgsl/ground/relief.wgsl, which explains the recipe.
import { clamp, smoothstep, wrap } from '../../core/math.ts';
import { perlin } from '../../core/noise.ts';
import { placeOf } from '../../core/place.ts';

/** Heights in metres of the three scales of land. */
export interface Landforms {
  mountains: number;
  hills: number;
  dunes: number;
}

const OCTAVES = 11;
const CELL_BITS = 22;

/** A low relief is mostly hills; what a high one has beyond them goes to mountains. */
export function landformsOf(relief: number): Landforms {
  const dunes = Math.min(0.15 * relief, 1.5);
  const hills = Math.min(0.7 * relief, 50);
  return { dunes, hills, mountains: relief - hills - dunes };
}

function octavesAt(x: number, z: number, salt: number): (octave: number) => number {
  const octaves: number[] = [];
  let [atX, atZ] = [placeOf(x), placeOf(z)];
  for (let octave = 0; octave < OCTAVES; octave++) {
    atX = (atX + 0x3c6ef372) | 0;
    atZ = (atZ + 0x1b873593) | 0;
    octaves.push(perlin(atX, atZ, CELL_BITS, salt + octave));
    [atX, atZ] = [2 * atX - atZ, atX + 2 * atZ];
  }
  return (octave) => octaves[octave] ?? 0;
}

const saturate = (x: number): number => clamp(x, 0, 1);
const crest = (noise: number, bluntness: number): number =>
  saturate(1 + bluntness - Math.hypot(1.7 * noise, bluntness)) ** 2;

function driftAt(x: number, z: number, bend: number): number {
  const phase = wrap((15 * placeOf(x) + 5 * placeOf(z)) / 131_072 + bend, 1);
  return Math.min(smoothstep(0, 0.9, phase), 1 - smoothstep(0.72, 1, phase));
}

function rangesAt(x: number, z: number, salt: number): number {
  return smoothstep(-0.05, 0.3, perlin(placeOf(x) + 2 ** 23, placeOf(z) + 2 ** 23, 24, salt + OCTAVES));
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
    0.4 * drifts * smoothstep(4, 18, range) +
    0.16 * crest(n(8) + 0.3 * n(9), 0.1) +
    0.035 * n(9) +
    0.008 * n(10);
  const ring =
    smoothstep(1200, 8000, range) * Math.max(rangesAt(x, z, salt), 1 - smoothstep(9000, 16_000, range));
  return (
    heights.mountains * saturate(mountains) * ring +
    heights.hills * saturate(hills) * smoothstep(0, 500, range) +
    heights.dunes * saturate(dunes)
  );
}
