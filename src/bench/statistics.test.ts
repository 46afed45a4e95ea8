import { expect, test } from 'vitest';
import { randomStream } from '../core/math.ts';
import { estimate } from './statistics.ts';

const upTo = (count) => Array.from({ length: count }, (_, index) => count - index);

test.each([
  [6, 1, 6],
  [9, 2, 8],
  [20, 6, 15],
  [100, 40, 61],
])('of %i samples, the interval runs from the %ith to the %ith', (count, low, high) => {
  expect(estimate(upTo(count))).toMatchObject({ low, high, median: (count + 1) / 2 });
});

test('the interval holds the true median at least 95 times in 100, of skewed samples too', () => {
  const random = randomStream(3);
  const trials = Array.from({ length: 4000 }, () => estimate(upTo(9).map(() => -Math.log(random()))));
  expect(trials.filter(({ low, high }) => low <= Math.LN2 && Math.LN2 <= high).length / 4000).toBeGreaterThan(
    0.95,
  );
});

test('one outlier moves the 95th percentile but not the verdict; a wide or thin sample is noisy', () => {
  expect(estimate([10, 10, 10, 10, 10, 10, 10, 10, 60])).toMatchObject({
    noisy: false,
    p95: expect.closeTo(40),
  });
  expect(estimate([8, 9, 10, 11, 12, 13]).noisy).toBe(true);
  expect(estimate([10, 10]).noisy).toBe(true);
});
