import { expect, test } from 'vitest';
import { withDefaults } from '../scenes/common/catalog.ts';
import { settingsFor } from './quality.ts';

test('the land is baked coarsely on the lowest rungs alone, and never for a capture', () => {
  const sideOn = (rung, fullSize) =>
    settingsFor(withDefaults({}), {
      rung,
      fullSize,
      naturalSize: [1280, 720],
      machine: 'software',
      files: {},
    }).detail.clipmapSide;
  expect([0, 1, 2].map((rung) => sideOn(rung, false))).toEqual([128, 128, 256]);
  expect(sideOn(0, true)).toBe(256);
});
