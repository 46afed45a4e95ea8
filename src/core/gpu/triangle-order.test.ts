import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withNewVerticesFirst } from './triangle-order.ts';

const trianglesOf = (indices) =>
  Array.from({ length: indices.length / 3 }, (_, at) => String(indices.slice(3 * at, 3 * at + 3))).sort();

test('every triangle is kept, with its winding', () => {
  const vertex = fc.nat(100);
  fc.assert(
    fc.property(fc.array(fc.tuple(vertex, vertex, vertex), { maxLength: 200, size: 'max' }), (triangles) => {
      expect(trianglesOf(withNewVerticesFirst(triangles.flat()))).toEqual(trianglesOf(triangles.flat()));
    }),
    { seed: 1 },
  );
});

test('a strip begins with the triangles that share no vertex', () => {
  const strip = [0, 1, 2, 2, 1, 3, 2, 3, 4, 4, 3, 5];
  expect(withNewVerticesFirst(strip).slice(0, 6)).toEqual([0, 1, 2, 4, 3, 5]);
});
