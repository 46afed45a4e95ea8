import { expect, test } from 'vitest';
import { hash } from '../../core/math.ts';
import { exposureFor } from './exposure.ts';

const shown = (lit, light) =>
  lit *
  exposureFor(
    [
      {
        width: 512,
        height: 256,
        values: new Float32Array(3 * 512 * 256).map((_, at) => light(Math.floor(at / 3))),
      },
    ],
    lit,
  );

test('a bright sky is day in any units; a dim one, or one with stars, is night; leaves are no stars', () => {
  for (const lit of [0.5, 30_000]) expect(shown(lit, () => lit)).toBeCloseTo(0.42);
  expect(shown(0.02, () => 0.02)).toBeCloseTo(0.04);
  expect(shown(1, (pixel) => (hash(pixel) % 200 === 0 ? 9 : 1))).toBeCloseTo(0.04);
  expect(shown(1, (pixel) => 2 ** ((hash(pixel) % 800) / 100))).toBeCloseTo(0.42);
});
