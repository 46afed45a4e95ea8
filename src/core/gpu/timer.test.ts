import { expect, test } from 'vitest';
import { timesFromStamps } from './timer.ts';

const times = (...ms) =>
  timesFromStamps(
    ['a', 'b'],
    BigUint64Array.from(ms, (value) => BigInt(value * 1e6)),
  );

test('overlapping passes count from the first start to the last end', () => {
  expect(times(11, 15, 10, 14)).toEqual({ gpuMs: 5, passes: { a: 4, b: 4 } });
});

test('zero and reversed stamps are dropped', () => {
  expect([times(0, 5, 5, 6), times(1, 2, 4, 3), times(7, 7, 7, 7)]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});
