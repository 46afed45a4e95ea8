import { expect, test } from 'vitest';
import { merge } from '../core/options/resolve.ts';
import { withDefaults } from '../scenes/common/catalog.ts';
import { patchFor } from './presets.ts';

const after = (chosen, ...names) =>
  withDefaults(names.reduce((before, name) => merge(before, patchFor(name, withDefaults(before))), chosen));

test("a preset ends a show, but leaves a scene's emitters and the user's", () => {
  expect(after({}, 'fireworks').emitters).toHaveLength(6);
  expect(after({}, 'fireworks', 'snow cannon', 'blizzard')).toEqual(after({ scene: 'field' }, 'blizzard'));
  expect(after({ scene: 'campfire' }, 'blizzard').emitters).toHaveLength(4);
  expect(after({ emitters: [{ rate: 7 }] }, 'blizzard').emitters).toMatchObject([{ rate: 7 }]);
});
