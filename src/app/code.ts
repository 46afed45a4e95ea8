// Generates the JavaScript that reproduces the current scene, for the Copy code button.
import type { Load } from '../core/files/document.ts';
import { isTree } from '../core/options/merge.ts';
import type { Options } from '../index.ts';
import { withoutDefaults } from '../scenes/common/catalog.ts';
import { FIELDS, withoutItemDefaults } from './link.ts';

/** Stands in for the path of a value that is no option, such as a list's item. */
const NO_OPTION = '[]';

/**
 * A value as a JavaScript literal. `path` is its option's path; the root, whose path is empty, gets a line for each
 * member. Strings go through JSON, and `<` is escaped, so a file's name cannot close a script element.
 */
function literalOf(value: unknown, path = ''): string {
  const field = FIELDS.get(path);
  const trimmed = field ? withoutItemDefaults(value, field) : value;
  if (Array.isArray(trimmed)) return `[${trimmed.map((item) => literalOf(item, NO_OPTION)).join(', ')}]`;
  if (!isTree(trimmed)) return JSON.stringify(trimmed).replaceAll('<', '\\u003c');
  const members = Object.entries(trimmed)
    .filter(([, member]) => member !== undefined)
    .map(([name, member]) => `${name}: ${literalOf(member, path ? `${path}.${name}` : name)}`);
  if (members.length === 0) return '{}';
  return path ? `{ ${members.join(', ')} }` : `{\n  ${members.join(',\n  ')},\n}`;
}

/** Only options that differ from the scene's defaults are given. Whether the app is paused is left out. */
export function codeFor(options: Options, loads: Load[] = []): string {
  const chosen = literalOf({ ...withoutDefaults(options), autoplay: undefined });
  const { position, target } = options.camera;
  const lines = [
    "import { createSnow } from 'webgpu-snow';\n",
    `const snow = await createSnow(document.querySelector('canvas'), ${chosen});`,
    ...loads.map(({ slot, files, hints }) => {
      const parameters = [slot, files.map(({ name }) => name), hints];
      return `await snow.load(${parameters.map((parameter) => literalOf(parameter, NO_OPTION)).join(', ')});`;
    }),
  ];
  // Loading a heightmap moves the camera, so the pose is set again afterwards.
  if (loads.some(({ slot }) => slot === 'heightmap'))
    lines.push(`await snow.set(${literalOf({ camera: { position, target } }, NO_OPTION)});`);
  return lines.join('\n');
}
