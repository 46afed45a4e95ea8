import { expect, test } from 'vitest';
import { utf8 } from '../../../e2e/support/samples.ts';
import { decodeModel } from '../../core/files/model.ts';
import { boundsOf } from '../../core/files/placing.ts';
import { RIM_HEIGHT } from './figures.ts';
import { fitBase } from './fitting.ts';
import { DESK_HEIGHT } from './furniture.ts';

test('a base that is low under the globe is joined to it, from its own top to the ground inside', async () => {
  const tray = 'v -1 1 -1\nv 1 1 -1\nv 1 1 1\nv -1 1 1\nv -1 6.2 -1\nv -1 0 -0.9\nf 4 3 2 1\nf 1 5 6';
  const pace = () => {};
  const [, socket] = await fitBase(await decodeModel([{ name: '', bytes: utf8(tray) }], pace), pace);
  const { low, size } = await boundsOf([socket], pace);
  expect(low[1]).toSatisfy((foot) => foot > DESK_HEIGHT && foot <= DESK_HEIGHT + 0.1);
  expect(low[1] + size[1]).toBeGreaterThan(RIM_HEIGHT);
});
