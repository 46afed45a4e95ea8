import { expect, test } from 'vitest';
import { GRID_SIDE, rectanglesOf, SlidingGrid } from './grid.ts';

const cellsIn = (pieces) => pieces.reduce((sum, { count }) => sum + count[0] * count[1], 0);

test('blocks are joined into rectangles that hold each of them once', () => {
  const blocks = [
    [0, 0],
    [1, 0],
    [2, 0],
    [0, 1],
    [1, 1],
    [5, 5],
  ];
  expect(rectanglesOf(blocks, 2)).toEqual([
    { first: [0, 0], count: [2, 2] },
    { first: [2, 0], count: [1, 1] },
    { first: [5, 5], count: [1, 1] },
  ]);
});

test('a grid is surveyed whole at first, then only where it slides to, and not for a focus that trembles', () => {
  const grid = new SlidingGrid(1);
  const staleAt = (x) => {
    grid.follow(x, 0);
    return cellsIn(grid.takeStale(128));
  };
  expect([0, 9, 7, 9, 13, 11, 13].map(staleAt)).toEqual([GRID_SIDE ** 2, 0, 0, 0, 16 * GRID_SIDE, 0, 0]);
});
