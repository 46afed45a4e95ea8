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

test('without a GPU, auto draws at least three eighths of the width, unless memory is short', () => {
  const widthOn = (naturalSize, more) =>
    settingsFor(withDefaults({}), { rung: 0, naturalSize, machine: 'software', files: {}, ...more }).size[0];
  const sizes = [
    [1280, 720],
    [1366, 768],
    [1921, 1080],
    [3840, 2160],
    [1170, 2532],
  ];
  expect(sizes.map((size) => widthOn(size))).toEqual([480, 513, 721, 1440, 439]);
  expect(widthOn([1280, 720], { isShortOfMemory: true })).toBe(320);
});
