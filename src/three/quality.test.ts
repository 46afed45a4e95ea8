import { expect, test } from 'vitest';
import { Pacer } from './quality.ts';

/** Plays for some seconds, and returns each count that it went through. `msFor` gives a frame's time at a count. */
function play(pacer, seconds, msFor) {
  const counts = [pacer.levelFor('auto').flakes];
  for (let now = 0; now < 1000 * seconds; now += msFor(counts.at(-1), now)) {
    if (pacer.noteFrame(now)) counts.push(pacer.levelFor('auto').flakes);
  }
  return counts;
}

test('frames that keep 60 Hz, with a hitch now and then, change nothing', () => {
  let frame = 0;
  expect(play(new Pacer(false), 60, () => (++frame % 30 === 0 ? 300 : 1000 / 60))).toEqual([250_000]);
});

test('it steps down until frames keep pace, and tries the level above ever more seldom', () => {
  const counts = play(new Pacer(false), 300, (count) => (count > 60_000 ? 1000 / 30 : 1000 / 60));
  expect(counts).toEqual([250_000, 125_000, 60_000, 125_000, 60_000, 125_000, 60_000, 125_000, 60_000]);
});

test('it comes back once a load has passed, but a phone never goes above its own level', () => {
  expect(play(new Pacer(true), 100, (_, now) => (now < 5000 ? 100 : 1000 / 60))).toEqual([
    60_000, 15_000, 30_000, 60_000,
  ]);
});

test('frames that are drawn on demand, with pauses between, are not slow', () => {
  expect(play(new Pacer(false), 600, () => 3000)).toEqual([250_000]);
});
