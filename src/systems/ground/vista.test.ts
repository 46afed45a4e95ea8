import { expect, test } from 'vitest';
import { findVista } from './vista.ts';

const MAP = { size: 8000, depth: 5000 };
const slopeAt = (surfaceAt, [x, z]) =>
  Math.hypot(surfaceAt(x + 1, z) - surfaceAt(x, z), surfaceAt(x, z + 1) - surfaceAt(x, z));
const LEVEL = Math.tan((5 * Math.PI) / 180);

test('it starts on level ground, with a mountain in view ahead', () => {
  const surfaceAt = (x, z) => 900 * Math.exp(-Math.hypot(x - 1000, z + 500) / 800);
  const { spot, azimuth } = findVista({ surfaceAt }, MAP);
  const [dx, dz] = [1000 - spot[0], -500 - spot[1]];
  expect(slopeAt(surfaceAt, spot)).toBeLessThan(LEVEL);
  expect(azimuth).toBeCloseTo(Math.atan2(dz, dx), 1);
  expect((900 - surfaceAt(...spot)) / Math.hypot(dx, dz)).toSatisfy((rise) => rise > 0.15 && rise < 0.32);
});

test('over a canyon it starts near the rim, and looks in', () => {
  const surfaceAt = (x, z) => 2000 - Math.max(600 - Math.hypot(x, z) / 2, 0);
  const { spot, azimuth } = findVista({ surfaceAt }, MAP);
  expect(Math.hypot(...spot)).toSatisfy((range) => range > 1200 && range < 1240);
  expect(Math.cos(azimuth - Math.atan2(-spot[1], -spot[0]))).toBeGreaterThan(0.99);
});

test('it finds the one small terrace on a steep land', () => {
  const surfaceAt = (x, z) => (Math.hypot(x - 1234, z - 777) < 25 ? 617 : x / 2);
  expect(slopeAt(surfaceAt, findVista({ surfaceAt }, MAP).spot)).toBe(0);
});
