import { expect, test } from 'vitest';
import { MOST_LAYERS, Snowpack } from './snowpack.ts';

const spell = (water, melt, showers = []) => ({ water, depth: water / 100, melt, blown: 0, showers });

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

test('a long history stays within what shaders hold, and loses no water', () => {
  const snowpack = new Snowpack();
  snowpack.reset(1);
  for (let change = 1; change <= 500; change++) snowpack.add({ ...spell(0.12, change / 5000), depth: 0.001 });
  expect(snowpack.spells).toHaveLength(MOST_LAYERS);
  expect(snowpack.depthAt(0, 0)).toBeCloseTo((120 + 60 - 25.05) / 120, 6);
});
