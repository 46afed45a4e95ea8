import type { Field, Group } from '../core/options/fields.ts';
import { listFields, valueAt } from '../core/options/resolve.ts';
import { type OptionsPatch, schema } from '../core/options/schema.ts';

/** A field, followed by the fields of its items if it is a list. */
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
        .map(([scene, defaults]) => {
          const value = field.control.kind === 'list' ? 'its own' : code(valueAt(defaults, path));
          return `; in ${scene} ${value}`;
        });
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
  const layerFields = listFields(layer);
  const borrowed = layerFields.filter(([path]) => shared.has(path));
  const layerOnly = layerFields.filter(([path]) => !shared.has(path));
  const layerPaths = new Set(layerFields.map(([path]) => path));
  const threeOnly = listFields(three).filter(([path]) => path !== 'emitters' && !layerPaths.has(path));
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
    tableOf(Object.fromEntries(layerOnly)),
    '## three.js',
    "`createThreeSnow` and `<Snow>` take the layer's options, `emitters` as above, and:",
    tableOf(Object.fromEntries(threeOnly)),
  ].join('\n\n')}\n`;
}
