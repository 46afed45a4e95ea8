import type { Field } from './fields.ts';
import { listFields, valueAt } from './resolve.ts';
import type { OptionsPatch } from './schema.ts';

/** A field, and after a list those of its items. */
function withItems([path, field]: [string, Field]): [string, Field][] {
  const { control } = field;
  return [[path, field], ...(control.kind === 'list' ? listFields(control.item, `${path}[].`) : [])];
}

/** The text of docs/options.md. Its test fails when the page is stale, and `npx vitest run -u` rewrites it. */
export function optionsReference(sceneDefaults: Record<string, OptionsPatch>): string {
  const code = (value: unknown): string => `\`${JSON.stringify(value)}\``;
  const rows = listFields()
    .flatMap(withItems)
    .map(([path, field]) => {
      const exceptions = Object.entries(sceneDefaults)
        .filter(([, defaults]) => valueAt(defaults, path) !== undefined)
        .map(
          ([scene, defaults]) =>
            `; in ${scene} ${field.control.kind === 'list' ? 'its own' : code(valueAt(defaults, path))}`,
        );
      return `| \`${path}\` | ${field.description} | ${field.expects} | ${code(field.default)}${exceptions.join('')} |`;
    });
  return [
    '# Options',
    '',
    'Give these to `createSnow` or `set`, or put them in a link: `?scene=flakes&wind.speed=6&camera.position=0,2,8`.',
    'Lengths are in metres and y is up. This page is generated from `src/core/options/schema.ts`.',
    '',
    '| Option | Meaning | Values | Default |',
    '|---|---|---|---|',
    ...rows,
    '',
  ].join('\n');
}
