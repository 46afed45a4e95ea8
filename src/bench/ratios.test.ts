import { expect, test } from 'vitest';
import { pointAt } from '../../e2e/support/runs.ts';
import { closeRivalsOf, estimateOf, peerRatiosAmong } from './ratios.ts';

const sampled = (series, batchMs) => ({ ...pointAt(series, 5e5, 1), batchMs });
const times = (count, ms) => Array(count).fill(ms);

test('a peer that left the turns before the machine slowed is not taken for the fastest', () => {
  const [ratio] = peerRatiosAmong([
    sampled('hybrid', [...times(6, 10), ...times(20, 20)]),
    sampled('three-pulled', times(6, 30)),
    sampled('three-triangles', [...times(6, 20), ...times(20, 40)]),
  ]);
  expect(ratio.over.series).toBe('three-triangles');
});

test('a peer is a close rival until its pairs show it to be slower', () => {
  const points = [
    sampled('hybrid', times(6, 10)),
    sampled('three-triangles', times(6, 20)),
    sampled('three-pulled', [19, 21, 22, 21, 23, 22]),
    sampled('babylon', times(6, 22)),
  ];
  const [ratio] = peerRatiosAmong(points);
  expect(closeRivalsOf(ratio, points).map(({ series }) => series)).toEqual(['three-pulled']);
});

test('turns in which the bare street was the slowest do not pass for ties', () => {
  const ratio = {
    over: sampled('three-triangles', times(6, 110)),
    under: sampled('hybrid', times(6, 120)),
    less: sampled('bare', [100, 100, 130, 130, 130, 130]),
  };
  expect(estimateOf(ratio).high).toBe(0.5);
});
