import type { Field, Group } from '../core/options/fields.ts';
import { listFields, valueAt } from '../core/options/resolve.ts';
import { type OptionsPatch, schema } from '../core/options/schema.ts';

/** A field, and after a list those of its items. */
function withItems([path, field]: [string, Field]): [string, Field][] {
  const { control } = field;
  return [
    [path, field],
    ...(control.kind === 'list' ? listFields(control.item, `${path}[].`).flatMap(withItems) : []),
  ];
}

function tableOf(group: Group, sceneDefaults: Record<string, OptionsPatch> = {}): string {
  const code = (value: unknown): string => `\`${JSON.stringify(value)}\``;
  const rows = listFields(group)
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
  return ['| Option | Meaning | Values | Default |', '|---|---|---|---|', ...rows].join('\n');
}

/** The text of docs/options.md. Its test fails when the page is stale, and `npx vitest run -u` rewrites it. */
export function optionsReference(
  sceneDefaults: Record<string, OptionsPatch>,
  page: Group,
  layer: Group,
  three: Group,
): string {
  const shared = new Set(listFields().map(([path]) => path));
  const borrowed = listFields(layer).filter(([path]) => shared.has(path));
  const own = Object.fromEntries(listFields(layer).filter(([path]) => !shared.has(path)));
  return `${[
    '# Options',
    'This page is generated from the schemas in `src/core/options/`, `src/page/`, `src/layer/` and `src/three/`.',
    '## Scenes',
    'Give these to `createSnow` or `set`, or put them in a link: `?scene=flakes&wind.speed=6&camera.position=0,2,8`.\nA link carries a list as JSON. Lengths are in metres and y is up.',
    tableOf(schema, sceneDefaults),
    '## The page overlay',
    'Give these to `snowOnPage` or its `set`. `snowOnPage` also takes `container`: an element, or its selector.',
    tableOf(page),
    '## The layer',
    `\`createSnowLayer\` takes ${borrowed.map(([path]) => `\`${path}\``).join(', ')} as above, and:`,
    tableOf(own),
    '## three.js',
    "`createThreeSnow` and `<Snow>` take the layer's options, `emitters` as above, and:",
    tableOf(
      Object.fromEntries(
        listFields(three).filter(
          ([path]) => path !== 'emitters' && !listFields(layer).some(([other]) => other === path),
        ),
      ),
    ),
  ].join('\n\n')}\n`;
}
