import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SCENES, withDefaults } from './catalog.ts';

test("chosen options win over a scene's defaults", () => {
  expect(withDefaults({ camera: { fov: 20 } }).camera).toEqual({ ...withDefaults({}).camera, fov: 20 });
  expect(withDefaults({ scene: 'flakes' }).camera.position).toEqual([0, 0, 0]);
});

test('the scenes are just the files in their folder', () => {
  const files = readdirSync(`${import.meta.dirname}/..`).filter((file) => file.endsWith('.ts'));
  expect(
    Object.keys(SCENES)
      .map((name) => `${name}.ts`)
      .sort(),
  ).toEqual(files.sort());
});
