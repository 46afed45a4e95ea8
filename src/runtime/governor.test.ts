import { expect, test } from 'vitest';
import { Governor } from './governor.ts';
import { FIRST_RUNG, LADDER } from './quality.ts';

/** Plays 145 seconds on a machine whose GPU takes `cost(rung, clock)` ms, behind a display with the given interval. */
function play({ software = false, cost, vsync = 1000 / 60, timestamps = true }) {
  const governor = new Governor(software);
  let changes = 0;
  for (let clock = 0; clock < 145_000; ) {
    const gpuMs = cost(governor.rung, clock);
    const interval = Math.max(gpuMs, vsync);
    clock += interval;
    if (governor.observe(interval, timestamps ? gpuMs : undefined)) changes++;
  }
  return { rung: governor.rung, changes };
}

test('a fast GPU climbs to the top, and a slow one comes down to what it holds', () => {
  expect(play({ cost: () => 2 }).rung).toBe(LADDER.length - 1);
  expect(play({ cost: (rung) => 2 * LADDER[rung].cost })).toEqual({
    rung: 6,
    changes: expect.toBeOneOf([1, 2]),
  });
});

test('without timestamps it tries the next rung ever more rarely', () => {
  const { rung, changes } = play({ cost: (rung) => 2 * LADDER[rung].cost, timestamps: false });
  expect(rung).toBe(6);
  expect(changes).toBeLessThan(10);
});

test('a 30 Hz display costs no quality', () => {
  expect(play({ cost: () => 3, vsync: 1000 / 30 }).rung).toBe(FIRST_RUNG.hardware);
});

test('a software adapter settles for ten frames a second', () => {
  expect(play({ software: true, cost: (rung) => 40 * LADDER[rung].cost })).toEqual({ rung: 4, changes: 1 });
});

test('a machine that is busy now and then gets its rung back each time', () => {
  const cost = (rung, clock) => (clock % 30_000 < 4000 ? 135 : 100) * LADDER[rung].cost;
  expect(play({ software: true, cost }).rung).toBe(1);
});

test('a long hitch with a few slow frames after it costs no quality', () => {
  const governor = new Governor(true);
  for (const interval of [70, 70, 70, 2000, 200, 200, ...Array(30).fill(70)])
    governor.observe(interval, undefined);
  expect(governor.rung).toBeGreaterThanOrEqual(FIRST_RUNG.software);
});

test('a sudden load is met within about a second', () => {
  const governor = new Governor(true);
  const intervals = [...Array(8).fill(80), ...Array(30).fill(125)];
  const met = intervals.findIndex((interval) => governor.observe(interval, undefined));
  expect(governor.rung).toBe(0);
  expect(125 * (met - 7)).toBeLessThanOrEqual(1000);
});

test('a rung that did not fit in memory is never tried again', () => {
  const governor = new Governor(false);
  while (!governor.observe(5, 1));
  const { rung } = governor;
  governor.retreat();
  for (let frame = 0; frame < 100_000; frame++) governor.observe(5, 1);
  expect(governor.rung).toBe(rung - 1);
});
