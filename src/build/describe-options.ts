import { readFileSync, writeFileSync } from 'node:fs';
import { schema } from '../core/options/schema.ts';
import { layerSchema } from '../layer/options.ts';
import { pageSchema } from '../page/options.ts';
import { threeSchema } from '../three/options.ts';
import { withDocComments } from './doc-comments.ts';
import { sceneJsonSchema } from './json-schema.ts';

const SCHEMAS_BY_MODULE = {
  'core/options/schema': schema,
  'page/options': pageSchema,
  'layer/options': layerSchema,
  'three/options': threeSchema,
};

/** Writes the scene file's JSON Schema into dist/, and adds each option's description to the types there. */
export function describeOptions(): void {
  writeFileSync('dist/scene.schema.json', JSON.stringify(sceneJsonSchema(), undefined, 2));
  for (const [module, group] of Object.entries(SCHEMAS_BY_MODULE)) {
    const file = `dist/types/${module}.d.ts`;
    writeFileSync(file, withDocComments(readFileSync(file, 'utf8'), group));
  }
}
