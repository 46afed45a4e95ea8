import { expect, test } from 'vitest';
import { withDefaults } from './catalog.ts';

test("chosen options win over a scene's defaults", () => {
  expect(withDefaults({ camera: { fov: 20 } }).camera).toEqual({ ...withDefaults({}).camera, fov: 20 });
  expect(withDefaults({ scene: 'flakes' }).camera.position).toEqual([0, 0, 0]);
});
