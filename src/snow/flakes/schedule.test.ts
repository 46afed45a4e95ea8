import SLICE_COUNT from 'wgsl-const:flakes/slices/SLICE_COUNT';
import { expect, test } from 'vitest';
import { LampWatch } from './lamp-watch.ts';
import { FlakeSchedule, PERIOD } from './schedule.ts';

const at = (x, y = 0) => ({
  origin: [x, y, 0],
  focus: [x, y, 0],
  size: [72, 36, 72],
  leeway: [3.6, 0.8, 3.6],
});

test.each([24, 30, 60, 144, 240])(
  'at %i Hz the work is spread evenly, and no slice waits over a period',
  (hertz) => {
    const schedule = new FlakeSchedule(true);
    const share = SLICE_COUNT / (hertz * PERIOD);
    schedule.takeStale(false);
    for (let frame = 0; frame < 3 * hertz; frame++) {
      const { advanced, after } = schedule.step(1 / hertz, at((10 * frame) / hertz));
      expect(Math.abs(advanced.count - share)).toBeLessThan(1.001);
      expect(schedule.takeStale(false)).toEqual(advanced);
      expect(Math.max(...after.map(({ seconds }) => seconds))).toBeLessThan(PERIOD + 1e-9);
    }
  },
);

test('a step of a period advances all, one of no time none, and a jump of the eye all', () => {
  const schedule = new FlakeSchedule(true);
  const countAfter = (dt, where) => schedule.step(dt, where).advanced.count;
  expect(countAfter(0.013, at(0))).toBe(4);
  expect(countAfter(PERIOD, at(0))).toBe(SLICE_COUNT);
  expect(countAfter(0, at(3))).toBe(0);
  expect(countAfter(0, at(4))).toBe(SLICE_COUNT);
  expect(countAfter(0, at(4, 1))).toBe(SLICE_COUNT);
});

test('slices that had their turn unseen are lit for the next picture, and all are for a still one and after it', () => {
  const schedule = new FlakeSchedule(true);
  schedule.takeStale(false);
  for (let frame = 0; frame < 2; frame++) schedule.step(PERIOD / 4, at(0));
  expect(schedule.takeStale(false)).toEqual({ first: 0, count: 16 });
  expect([true, false, false].map((isStill) => schedule.takeStale(isStill).count)).toEqual([32, 32, 0]);
});

test('headlights at 40 km/h are steady; a switched lamp and a lighthouse are not', () => {
  const lamp = (more) => ({ position: [0, 0, 0], color: [1, 1, 1], radius: 1, fill: 0, ...more });
  const beam = (degrees) =>
    lamp({ cone: { axis: [1, Math.tan((degrees * Math.PI) / 180), 0], inner: 0, outer: 8 } });
  const isRestless = (before, now) => {
    const watch = new LampWatch();
    watch.changeQuickly(before, 1 / 60);
    return watch.changeQuickly(now, 1 / 60);
  };
  expect(isRestless([lamp()], [lamp({ position: [40 / 3.6 / 60, 0, 0] })])).toBe(false);
  expect(isRestless([lamp(), beam(0)], [beam(0), lamp()])).toBe(false);
  expect(isRestless([], [lamp()])).toBe(true);
  expect(isRestless([lamp({ color: [0, 0, 0] })], [lamp()])).toBe(true);
  expect(isRestless([beam(0)], [beam(1)])).toBe(true);
});
