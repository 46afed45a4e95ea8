// Generated land. The twin of `generatedHeight` in wgsl/ground/relief.wgsl, which explains the recipe.
import { clamp, hash, mix, smoothstep } from '../../core/math.ts';
import { placeOf } from './place.ts';

/** Heights in metres of the three scales of land. */
export interface Landforms {
  mountains: number;
  hills: number;
  dunes: number;
}

const OCTAVES = 11;
const CELL_BITS = 22;
const CELL = 2 ** CELL_BITS;
const PERIOD_MASK = 2 ** (32 - CELL_BITS) - 1;

/** A low relief is mostly hills; what a high one has beyond them goes to mountains. */
export function landformsOf(relief: number): Landforms {
  const dunes = Math.min(0.15 * relief, 1.5);
  const hills = Math.min(0.7 * relief, 50);
  return { dunes, hills, mountains: relief - hills - dunes };
}

function gradientAt(cellX: number, cellZ: number, x: number, z: number, salt: number): number {
  const bits = hash(
    Math.imul(cellX & PERIOD_MASK, 0x9e3779b1) + Math.imul(cellZ & PERIOD_MASK, 0x85ebca77) + salt,
  );
  return ((bits & 0xffff) / 32768 - 1) * x + ((bits >>> 16) / 32768 - 1) * z;
}

const fade = (t: number): number => t * t * t * (t * (t * 6 - 15) + 10);

function perlin(atX: number, atZ: number, salt: number): number {
  const [cellX, cellZ] = [atX >>> CELL_BITS, atZ >>> CELL_BITS];
  const [x, z] = [(atX & (CELL - 1)) / CELL, (atZ & (CELL - 1)) / CELL];
  const row = (dz: number): number =>
    mix(
      gradientAt(cellX, cellZ + dz, x, z - dz, salt),
      gradientAt(cellX + 1, cellZ + dz, x - 1, z - dz, salt),
      fade(x),
    );
  return mix(row(0), row(1), fade(z));
}

function octavesAt(x: number, z: number, salt: number): (octave: number) => number {
  const octaves: number[] = [];
  let [atX, atZ] = [placeOf(x), placeOf(z)];
  for (let octave = 0; octave < OCTAVES; octave++) {
    atX = (atX + 0x3c6ef372) | 0;
    atZ = (atZ + 0x1b873593) | 0;
    octaves.push(perlin(atX, atZ, salt + octave));
    [atX, atZ] = [2 * atX - atZ, atX + 2 * atZ];
  }
  return (octave) => octaves[octave] ?? 0;
}

const saturate = (x: number): number => clamp(x, 0, 1);
const crest = (noise: number, bluntness: number): number =>
  saturate(1 + bluntness - Math.hypot(1.7 * noise, bluntness)) ** 2;

export function generatedHeight(x: number, z: number, salt: number, heights: Landforms): number {
  const n = octavesAt(x, z, salt);
  const range = Math.hypot(x, z);
  const massif = crest(0.8 * n(0) + 0.25 * n(1), 0.03);
  const ridges = crest(n(1) + 0.15 * n(2), 0.01);
  const spurs = crest(n(2) + 0.2 * n(3), 0.01);
  const crags = 0.07 * crest(n(3), 0.01) + 0.028 * crest(n(4), 0.01) + 0.012 * n(5) + 0.005 * n(6);
  const mountains = massif * massif * (0.25 + ridges * (0.42 + 0.12 * spurs) + 0.11 * spurs + crags);
  const hills = 0.5 + 0.55 * n(3) + 0.3 * n(4) + 0.12 * n(5) + 0.04 * n(6);
  const dunes =
    0.25 +
    0.4 * n(6) +
    0.35 * crest(n(7) + 0.25 * n(8), 0.06) +
    0.13 * crest(n(8) + 0.3 * n(9), 0.1) +
    0.035 * n(9) +
    0.008 * n(10);
  return (
    heights.mountains * saturate(mountains) * smoothstep(1200, 8000, range) +
    heights.hills * saturate(hills) * smoothstep(0, 500, range) +
    heights.dunes * saturate(dunes)
  );
}
