import { expect, test } from 'vitest';
import { optionsReference } from '../core/options/reference.ts';
import { SCENES, withDefaults } from './catalog.ts';

test("chosen options win over a scene's defaults", () => {
  expect(withDefaults({ camera: { fov: 20 } }).camera).toEqual({ ...withDefaults({}).camera, fov: 20 });
  expect(withDefaults({ scene: 'flakes' }).camera.position).toEqual([0, 0, 0]);
});

test('docs/options.md is what the schema says', async () => {
  const defaults = Object.fromEntries(Object.entries(SCENES).map(([name, scene]) => [name, scene.defaults]));
  await expect(optionsReference(defaults)).toMatchFileSnapshot('../../docs/options.md');
});
