import { expect, test } from 'vitest';
import { exr, MIXED_EXRS } from '../../../../e2e/support/formats.ts';
import { decodeExr } from './exr.ts';
import { decodeExrHeights } from './heights.ts';

const pace = () => {};

test.each(Object.keys(MIXED_EXRS))(
  'channels of mixed types, and extra ones, are read under %s',
  async (name) => {
    const { planes } = await decodeExr({ name, bytes: MIXED_EXRS[name] }, pace);
    const expected = [(at) => 0.25 + (at % 19) / 32, (at) => 0.5 + Math.floor(at / 19) / 16, () => 2];
    const errors = planes.flatMap((plane, channel) =>
      Array.from(plane, (value, at) => Math.abs(value / expected[channel](at) - 1)),
    );
    expect(errors).toHaveLength(3 * 19 * 13);
    expect(Math.max(...errors)).toBeLessThanOrEqual(name === 'DWAA' ? 0.02 : 0);
  },
);

test('the picture is found among layers, depths and ids, or its absence is told', async () => {
  const pictureOf = async (...channels) => {
    const bytes = exr(2, 2, (_, __, channel) => channels.indexOf(channel), { channels });
    return (await decodeExr({ name: 'a.exr', bytes }, pace)).planes.map(([index]) => channels[index]);
  };
  const layers = ['AO', 'Combined'].flatMap((layer) => [...'BGR'].map((color) => `${layer}.${color}`));
  expect(await pictureOf(...layers)).toEqual(['Combined.R', 'Combined.G', 'Combined.B']);
  expect(await pictureOf('A', 'height', 'id')).toEqual(['height']);
  await expect(pictureOf('Z', 'flow')).rejects.toThrow(
    'has the channels Z, flow, and none is plainly its picture',
  );
});

test('a heightmap is the red, unless that is noise and another colour is not', async () => {
  const heightsOf = async (red) => {
    const file = {
      name: 'a.exr',
      bytes: exr(8, 64, (x, y, channel) => (channel === 'R' ? red(x, y) : y / 64)),
    };
    return [(await decodeExrHeights(file, pace)).values.at(-1), file.warning];
  };
  expect(await heightsOf((_, y) => 10 * y)).toEqual([630, undefined]);
  expect(await heightsOf((_, y) => (y % 2 ? 512 : -512))).toEqual([
    63 / 64,
    expect.stringContaining('is noise'),
  ]);
});
