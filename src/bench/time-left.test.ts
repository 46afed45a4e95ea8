import { expect, test } from 'vitest';
import { timeFor, timeLeftInWords } from './time-left.ts';

test('only the series in a ratio may need more turns, each at its own pace', () => {
  const inRatio = { setupMs: 500, turnMs: 100, leastTurns: 9, mostTurns: 40 };
  const slowAlone = { setupMs: 0, turnMs: 2000, leastTurns: 2, mostTurns: 0 };
  expect(timeFor([inRatio, slowAlone])).toEqual({ leastMs: 5400, mostMs: 8500 });
});

test.each([
  [100, 900, 'about 5 s left'],
  [43_000, 43_000, 'about 40 s to 45 s left'],
  [58_000, 170_000, 'about 55 s to 3 min left'],
  [400_000, 410_000, 'about 7 min left'],
])('%d to %d ms is "%s"', (leastMs, mostMs, words) => {
  expect(timeLeftInWords({ leastMs, mostMs })).toBe(words);
});
