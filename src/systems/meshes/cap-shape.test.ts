import { expect, test } from 'vitest';
import { capShapeOf } from './cap-shape.ts';

/** A rectangle from x to x + width, 2 m deep, that starts at a height and rises by a slope along x. */
const sheet = (x, width, height, slope = 0) => ({
  positions: [
    x,
    height,
    0,
    x,
    height,
    2,
    x + width,
    height + slope * width,
    2,
    x + width,
    height + slope * width,
    0,
  ],
  indices: [0, 1, 2, 0, 2, 3],
});
const nearest = ({ vertices }, x, z) =>
  vertices.toSorted(
    (a, b) =>
      Math.hypot(a.position[0] - x, a.position[2] - z) - Math.hypot(b.position[0] - x, b.position[2] - z),
  )[0];

test('snow lies on the topmost surface only, and knows how far it is from an edge or a step', () => {
  const cap = capShapeOf([sheet(0, 6, 1), sheet(4, 2, 3)]);
  expect(nearest(cap, 2, 1)).toMatchObject({ share: 1, slope: [0, 0], inset: expect.closeTo(0.95, 1) });
  expect(nearest(cap, 3.5, 1)).toMatchObject({
    inset: expect.closeTo(0.48, 1),
    inward: [expect.closeTo(-1), expect.closeTo(0)],
  });
  expect(nearest(cap, 5, 1).position[1]).toBeCloseTo(3);
  for (let first = 0; first < cap.indices.length; first += 3)
    expect(
      new Set(cap.indices.slice(first, first + 3).map((at) => Math.round(cap.vertices[at].position[1]))).size,
    ).toBe(1);
});

test.each([
  [45, 1],
  [65, 0],
])('a roof of %d° keeps %d of it', (degrees, share) => {
  expect(nearest(capShapeOf([sheet(0, 2, 0, Math.tan((degrees * Math.PI) / 180))]), 1, 1).share).toBe(share);
});

test('a wall keeps none, and a step as low as a tile does not part it', () => {
  expect(capShapeOf([{ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2] }]).indices).toEqual([]);
  expect(nearest(capShapeOf([sheet(0, 4, 1), sheet(2, 2, 1.04)]), 2, 1).inset).toBeGreaterThan(0.9);
});
