import { expect, test } from 'vitest';
import { radiance } from '../../../e2e/support/samples.ts';
import { decodeRadiance } from './radiance.ts';

test('an image that is averaged down is as bright at its last row and column as elsewhere', async () => {
  const bytes = radiance(22, 10, () => [0.5, 0.5, 0.5]);
  const { width, height, values } = await decodeRadiance({ name: 'sky.hdr', bytes }, 8, () => {});
  expect([width, height]).toEqual([8, 4]);
  expect([...values]).toEqual(Array(3 * 8 * 4).fill(expect.closeTo(0.5, 5)));
});
