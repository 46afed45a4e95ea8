import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blocksUnder, cellsUnder, rimWidthOf, TILE_METRES, TileTable } from './tiles.ts';

test('a stroke lists every tile within its reach', () => {
  const place = fc.tuple(fc.integer({ min: -200, max: 200 }), fc.integer({ min: -200, max: 200 }));
  const unit = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(place, place, unit, unit, unit, (from, to, size, along, turn) => {
      const stroke = { from, to, radius: 0.01 + 5 * size, depth: 1 };
      const reach = 0.999 * (stroke.radius + rimWidthOf(stroke));
      const cell = [Math.cos, Math.sin].map((wave, axis) =>
        Math.floor(
          (from[axis] + (to[axis] - from[axis]) * along + reach * wave(2 * Math.PI * turn)) / TILE_METRES,
        ),
      );
      expect([...cellsUnder(stroke)].map(String)).toContain(String(cell));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a stroke marks every block that holds a texel within its reach, and not the whole tile', () => {
  const metres = fc.double({ min: -2, max: 3, noNaN: true });
  const place = fc.tuple(metres, metres);
  const texel = fc.integer({ min: 0, max: 31 });
  const turn = fc.double({ min: 0, max: 2 * Math.PI, noNaN: true });
  const tile = { cell: [-1, 2] };
  fc.assert(
    fc.property(texel, texel, turn, place, (column, row, angle, way) => {
      const reach = 0.999 * (0.27 + rimWidthOf({ radius: 0.27 }));
      const passed = [
        (column / 32 - 1) * TILE_METRES + reach * Math.cos(angle),
        (row / 32 + 2) * TILE_METRES + reach * Math.sin(angle),
      ];
      const [from, to] = [-0.3, 0.7].map((share) => passed.map((part, axis) => part + share * way[axis]));
      const blocks = blocksUnder(tile, [{ from, to, radius: 0.27 }]);
      expect((blocks >> (4 * (row >> 3) + (column >> 3))) & 1).toBe(1);
    }),
    { seed: 1, numRuns: 500 },
  );
  expect(blocksUnder({ cell: [0, 0] }, [{ from: [0, 0], to: [0, 0], radius: 0.1 }])).toBe(1);
});

test('a full table gives up the tile pressed longest ago', () => {
  const table = new TileTable(2, 4);
  const [, oldest] = [
    [0, 0],
    [1, 0],
    [0, 0],
  ].map((cell) => table.touch(cell).tile);
  const { tile, evicted } = table.touch([2, 0]);
  expect(evicted).toBe(oldest);
  expect(tile.slot).toBe(oldest.slot);
  expect(table.chainOf(table.bucketOf(oldest)).has(oldest)).toBe(false);
});

test('looking for tiles near a place passes over those far from it', () => {
  const table = new TileTable(5000, 8192);
  for (let x = 0; x < 6000; x++) table.touch([x, 0]);
  expect([...table.near(3000 * TILE_METRES, 0, 10)].length).toBeLessThanOrEqual(64);
  expect([...table.near(3000 * TILE_METRES, 0, 10)].map(({ cell }) => cell[0])).toContain(3005);
  expect([...table.near(0, 0, 100)]).toEqual([]);
});
