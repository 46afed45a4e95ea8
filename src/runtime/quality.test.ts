import { expect, test } from 'vitest';
import { LADDER, settingsFor } from './quality.ts';

test('the land is baked coarsely on the lowest rungs alone, and never for a capture', () => {
  const sideOn = (rung, fullSize) =>
    settingsFor(
      { quality: 'auto', size: 'auto', seed: 1 },
      { rung, fullSize, naturalSize: [1280, 720], software: true, files: {} },
    ).detail.clipmapSide;
  expect([0, 1, 2, 3, 4].map((rung) => sideOn(LADDER[rung], false))).toEqual([128, 128, 128, 128, 256]);
  expect(sideOn(LADDER[0], true)).toBe(256);
});
