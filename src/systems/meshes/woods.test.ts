import { expect, test } from 'vitest';
import { PLANT_CELL, Woods } from './woods.ts';

function plantsOf(salt, first = -30) {
  const woods = Object.assign(new Woods({ version: 1, bareAt: () => 0 }), { salt });
  return Array.from({ length: 3600 }, (_, at) =>
    woods.plantIn(first + (at % 60), Math.floor(at / 60) - 30),
  ).filter(Boolean);
}

test('the seed places firs and rocks, each within its cell and none in the clearing', () => {
  const plants = plantsOf(1);
  expect(plantsOf(1)).toEqual(plants);
  expect(plantsOf(2)).not.toEqual(plants);
  expect(new Set(plants.map(({ kind }) => kind))).toEqual(new Set(['fir', 'rock']));
  for (const {
    foot: [x, , z],
    radius,
  } of [1, 2, 3, 4].flatMap((salt) => plantsOf(salt))) {
    expect(Math.hypot(x, z) - radius).toBeGreaterThanOrEqual(20);
    expect(Math.floor((x - radius) / PLANT_CELL)).toBe(Math.floor((x + radius) / PLANT_CELL));
  }
});

test('woods 100 km out are as thick', () => {
  expect(plantsOf(1, 10_000).length / plantsOf(1).length).toBeCloseTo(1, 0);
});
