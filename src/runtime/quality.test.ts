import { expect, test } from 'vitest';
import { LADDER, settingsFor } from './quality.ts';

test('the land is baked coarsely on the lowest rung alone, and never for a capture', () => {
  const sideOn = (rung, fullSize) =>
    settingsFor(
      { quality: 'auto', size: 'auto', seed: 1 },
      { rung, fullSize, naturalSize: [1280, 720], software: true, files: {} },
    ).detail.clipmapSide;
  expect([sideOn(LADDER[0], false), sideOn(LADDER[1], false), sideOn(LADDER[0], true)]).toEqual([
    128, 256, 256,
  ]);
});
