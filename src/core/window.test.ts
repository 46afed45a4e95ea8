import { expect, test } from 'vitest';
import { BlockWindow } from './window.ts';

function drained(window) {
  const blocks = [];
  window.drain((x, z) => blocks.push(String([x, z])));
  return blocks.sort();
}

test('a window is stale whole at first and after a jump, and otherwise only where it is new', () => {
  const window = new BlockWindow(4, 10);
  window.centerOn(0, 0);
  expect(drained(window)).toHaveLength(16);
  window.centerOn(4, -4);
  expect(drained(window)).toEqual([]);
  window.centerOn(-10, 0);
  expect(drained(window)).toEqual(['-3,-1', '-3,-2', '-3,0', '-3,1']);
  window.centerOn(1e6, 0);
  expect(drained(window)).toHaveLength(16);
});

test('a change spoils only the blocks that are in the window', () => {
  const window = new BlockWindow(4, 10);
  window.centerOn(0, 0);
  drained(window);
  window.spoil({ minX: 12, minZ: 2, maxX: 500, maxZ: 3 }, 1);
  expect(drained(window)).toEqual(['1,0']);
});
