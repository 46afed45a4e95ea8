import { expect, test } from 'vitest';
import { anyPng } from '../../../e2e/support/samples.ts';
import { colourPng, greyPng, terrainRgbPng, terrariumPng } from '../../../e2e/support/tiles.ts';
import { Ambiguous } from '../error.ts';
import { decodeHeightmap } from './heightmap.ts';

const decode = async (bytes, hints = {}) =>
  (await decodeHeightmap({ bytes, name: 'map.png' }, hints, () => {}))(100);
const slope = (x, y) => -420.5 + 100 * x + 7 * y;

test('16-bit grey keeps all its bits', async () => {
  const map = await decode(greyPng(4, (x) => (30_000 + x) / 65535));
  expect(map.inMetres).toBe(false);
  expect(map.values[3] * 65535).toBeCloseTo(30_003, 1);
});

test.each([terrariumPng, terrainRgbPng])('a tile is recognised, also below the sea', async (tile) => {
  const map = await decode(tile(8, slope));
  expect(map).toMatchObject({ inMetres: true, lowest: -420.5, highest: 328.5, size: 9 * 749 });
});

test('a hint overrules recognition', async () => {
  expect(await decode(terrariumPng(2, slope), { encoding: 'grey', size: 10 })).toMatchObject({
    inMetres: false,
    size: 10,
  });
});

test('a colour picture that is no tile counts by its brightness', async () => {
  expect((await decode(colourPng(2, () => [255, 0, 0]))).values[0]).toBeCloseTo(0.2126, 4);
});

const KINDS = [
  ...[1, 2, 4, 8, 16].map((depth) => [0, depth]),
  ...[1, 2, 4, 8].map((depth) => [3, depth]),
  ...[2, 4, 6].flatMap((type) => [8, 16].map((depth) => [type, depth])),
];

test.each(KINDS)(
  'colour type %i at %i bits reads exactly, interlaced or not, at any shape',
  async (type, depth) => {
    const sample = (x, y) => (x * 7919 + y * y * 104_729) % 2 ** depth;
    for (const [width, height] of [
      [1, 1],
      [13, 3],
      [2, 19],
    ]) {
      for (const interlaced of [false, true]) {
        const { values } = await decode(anyPng({ width, height, type, depth, interlaced, sample }));
        const expected = Array.from(values, (_, at) => sample(at % width, Math.floor(at / width)));
        expect(Array.from(values, (value) => Math.round(value * (2 ** depth - 1)))).toEqual(expected);
      }
    }
  },
);

test('a tile with holes is asked about', async () => {
  await expect(decode(colourPng(8, (x) => (x === 0 ? [0, 0, 0] : [130, x, 0])))).rejects.toThrow(Ambiguous);
});

test('a cut, corrupt or huge file is refused by name', async () => {
  const png = greyPng(16, (x) => x / 16);
  await expect(decode(png.slice(0, 50))).rejects.toThrow('map.png is a damaged PNG');
  await expect(decode(png.slice(0, 12))).rejects.toThrow('map.png is a damaged PNG');
  await expect(decode(png.with(45, png[45] ^ 1))).rejects.toThrow('fails its checksum');
  const huge = anyPng({ width: 1, height: 1, type: 0, depth: 8, sample: () => 0, claimed: [100_000, 16] });
  await expect(decode(huge)).rejects.toMatchObject({
    code: 'limit',
    message: expect.stringContaining('map.png is 100000 × 16 pixels'),
  });
});
