import { encode } from 'fast-png';
import { expect, test } from 'vitest';
import { colourPng, greyPng, terrainRgbPng, terrariumPng } from '../../../e2e/support/tiles.ts';
import { AmbiguousEncoding } from '../error.ts';
import { decodeHeightmap } from './heightmap.ts';

const decode = (bytes, hints = {}) => decodeHeightmap(bytes, 'map.png', hints, 100);
const slope = (x, y) => -420.5 + 100 * x + 7 * y;

test('16-bit grey keeps all its bits', () => {
  const map = decode(greyPng(4, (x) => (30_000 + x) / 65535));
  expect(map.inMetres).toBe(false);
  expect(map.values[3] * 65535).toBeCloseTo(30_003, 1);
});

test.each([terrariumPng, terrainRgbPng])('a tile is recognised, also below the sea', (tile) => {
  const map = decode(tile(8, slope));
  expect(map).toMatchObject({ inMetres: true, lowest: -420.5, highest: 328.5, size: 9 * 749 });
});

test('a hint overrules recognition', () => {
  expect(decode(terrariumPng(2, slope), { encoding: 'grey', size: 10 })).toMatchObject({
    inMetres: false,
    size: 10,
  });
});

test('a colour picture that is no tile counts by its brightness', () => {
  expect(decode(colourPng(2, () => [255, 0, 0])).values[0]).toBeCloseTo(0.2126, 4);
});

test('packed rows are unpacked', () => {
  const png = encode({
    width: 3,
    height: 2,
    channels: 1,
    depth: 2,
    data: Uint8Array.of(0b00011000, 0b11100100),
  });
  expect([...decode(png).values].map((value) => Math.round(3 * value))).toEqual([0, 1, 2, 3, 2, 1]);
});

test('a tile with holes is asked about', () => {
  expect(() => decode(colourPng(8, (x) => (x === 0 ? [0, 0, 0] : [130, x, 0])))).toThrow(AmbiguousEncoding);
});

test('a cut or huge file is refused by name', () => {
  const png = greyPng(16, (x) => x / 16);
  expect(() => decode(png.slice(0, 50))).toThrow('map.png is a damaged PNG');
  expect(() => decode(png.slice(0, 12))).toThrow('map.png is a damaged PNG');
  new DataView(png.buffer, png.byteOffset).setUint32(16, 100_000);
  expect(() => decode(png)).toThrow('map.png is 100000 × 16 pixels');
});
