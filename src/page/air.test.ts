import { expect, test, vi } from 'vitest';
import { defaultsOf } from '../core/options/merge.ts';
import { AirState } from './air.ts';
import { pageSchema } from './options.ts';

vi.stubGlobal('devicePixelRatio', 1);
const settings = defaultsOf(pageSchema);

test('after a day the clocks are still within one turn, and tick as finely', () => {
  const air = new AirState();
  for (let step = 0; step < 432_000; step++) air.step(0.2, [800, 600], settings);
  const [first, second] = [0, 1].map(() => air.step(1 / 240, [800, 600], settings));
  expect(Math.max(first.clock, first.spinClock)).toBeLessThan(1);
  expect(64 * (Math.fround(second.spinClock) - Math.fround(first.spinClock))).toBeCloseTo(1 / 240, 4);
});

test('a large resize stretches the field to cover the view, and an auto count follows its area', () => {
  const air = new AirState();
  const before = air.step(0, [400, 800], settings);
  const after = air.step(0, [1600, 800], settings);
  expect(after.stretch).toEqual([1600 / before.field[0], 1]);
  expect(after.count / before.count).toBeCloseTo(after.stretch[0], 1);
});
