import { expect, test } from 'vitest';
import { TimeLeft, timeLeftInWords } from './time-left.ts';

test('the time left is unknown at first, and then has the overhead of the counts after the first', () => {
  const timeLeft = new TimeLeft();
  timeLeft.noteCount(1000, 30_000);
  expect(timeLeft.estimateMs([1000, 4000, 8000], 0)).toBeUndefined();
  timeLeft.noteCount(1000, 2000);
  expect(timeLeft.estimateMs([4000, 8000], 3000)).toBe(21_000);
  expect(timeLeft.estimateMs([8000], 60_000)).toBeGreaterThan(0);
});

test('a lone count lasts as long as its ratios need', () => {
  expect(new TimeLeft().estimateMs([8000], 20_000, 70_000)).toBe(70_000);
});

test('its words are no more exact than it is', () => {
  expect([0.1, 43, 400].map(timeLeftInWords)).toEqual([
    'about 5 s left',
    'about 45 s left',
    'about 7 min left',
  ]);
});
