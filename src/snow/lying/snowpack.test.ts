import { expect, test } from 'vitest';
import { spellOf } from '../../core/spell.ts';
import { MOST_STRATA, Snowpack } from './snowpack.ts';

const CALM = [0, 0, 0];
/** It takes no time, so nothing settles. */
const spell = (water, melt, showers = []) => ({
  ...spellOf({ rate: 0, temperature: 0 }, 0, CALM),
  water,
  depth: water / 100,
  melt,
  showers,
});

/** Each part is mm/h, hours and °C. */
function after(parts, steps = 1, startDepth = 0) {
  const snowpack = new Snowpack();
  snowpack.reset(startDepth);
  for (const [rate, hours, temperature] of parts) {
    for (let step = 0; step < steps; step++)
      snowpack.add(spellOf({ rate, temperature }, (3600 * hours) / steps, CALM));
  }
  return snowpack;
}

test('bare ground does not melt ahead of the snow to come', () => {
  const snowpack = new Snowpack();
  for (const next of [spell(5, 0), spell(0, 20), spell(3, 0), spell(0, 1)]) snowpack.add(next);
  expect(snowpack.depthAt(0, 0)).toBeCloseTo(0.02, 9);
});

test('a patch stays where it fell when its cloud moves on', () => {
  const snowpack = new Snowpack();
  for (const x of [0, 100]) snowpack.add(spell(5, 0, [{ center: [x, 0], radius: 10, share: 1 }]));
  expect([0, 50, 100].map((x) => snowpack.depthAt(x, 0))).toEqual([0.05, 0, 0.05]);
  expect(snowpack.openDepth).toBe(0);
});

test('a long history stays within what shaders hold, and loses no snow', () => {
  const snowpack = new Snowpack();
  snowpack.reset(1);
  for (let change = 1; change <= 500; change++) snowpack.add({ ...spell(0.12, change / 5000), depth: 0.001 });
  expect(snowpack.periods).toHaveLength(MOST_STRATA);
  expect(snowpack.depthAt(0, 0)).toBeCloseTo((120 + 60 - 25.05) / 120, 6);
});

test.each([
  [[[3, 2, -10]], 0.0864],
  [[[4, 12, -5]], 0.598],
  [
    [
      [4, 12, -5],
      [0, 24, -5],
    ],
    0.458,
  ],
  [
    [
      [4, 12, -5],
      [0, 72, -5],
    ],
    0.296,
  ],
  [
    [
      [4, 12, -5],
      [0, 240, -5],
    ],
    0.223,
  ],
])('new snow settles: %j leaves %f m, in one step or in a thousand', (parts, depth) => {
  for (const steps of [1, 1000])
    expect(Math.abs(after(parts, steps).openDepth / depth - 1)).toBeLessThan(0.005);
});

test('the snow of the start does not settle, even under new snow', () => {
  expect(after([[0, 1000, -2]], 10, 0.4).openDepth).toBe(0.4);
  expect(after([[4, 12, -5]], 10, 0.4).openDepth).toBeCloseTo(0.4 + 0.598, 2);
});

test('melt water is held, and what has frozen again must be melted again', () => {
  // 1 m holds 120 mm. A day at 1 °C melts 3.51 mm, of which 3% of the 116.49 mm that are left stay.
  const thaws = (between) => after([[0, 24, 1], between, [0, (24 * 116.49) / 3.51, 1]], 20, 1).openDepth;
  expect(thaws([0, 24, 0])).toBeCloseTo(0, 6);
  expect(thaws([0, 24, -5])).toBeCloseTo(((116.49 / 120) * 3.4947) / (116.49 + 3.4947), 4);
});

test('a winter of changing weather, with thaws on bare ground, comes out the same in long steps and short ones', () => {
  const hours = Array.from({ length: 3000 }, (_, hour) => [
    hour % 130 < 14 ? 1 + (hour % 3) : 0,
    1,
    6 - 12 * Math.sin(hour / 1100) + 4 * Math.sin((2 * Math.PI * hour) / 24),
  ]);
  const [coarse, fine] = [1, 12].map((steps) => after(hours, steps).openDepth);
  expect(coarse).toBeGreaterThan(0.5);
  expect(Math.abs(coarse / fine - 1)).toBeLessThan(0.02);
});
