import { expect, test } from 'vitest';
import { layerSchema } from '../layer/options.ts';
import { pageSchema } from '../page/options.ts';
import { SCENES } from '../scenes/common/catalog.ts';
import { threeSchema } from '../three/options.ts';
import { optionsReference } from './reference.ts';

test('docs/options.md is what the schemas say', async () => {
  const defaults = Object.fromEntries(Object.entries(SCENES).map(([name, scene]) => [name, scene.defaults]));
  await expect(optionsReference(defaults, pageSchema, layerSchema, threeSchema)).toMatchFileSnapshot(
    '../../docs/options.md',
  );
});
