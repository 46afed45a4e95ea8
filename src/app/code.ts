// The code that makes what the app shows.
import type { Load } from '../core/files/document.ts';
import { isTree } from '../core/options/merge.ts';
import type { Options } from '../index.ts';
import { withoutDefaults } from '../scenes/common/catalog.ts';
import { FIELDS, leanItems } from './link.ts';

/** As JavaScript. Text goes through JSON, and `<` is escaped, so a file's name cannot end a script. */
function literalOf(value: unknown, path = ''): string {
  const field = FIELDS.get(path);
  const lean = field ? leanItems(value, field) : value;
  if (Array.isArray(lean)) return `[${lean.map((item) => literalOf(item, '[]')).join(', ')}]`;
  if (!isTree(lean)) return JSON.stringify(lean).replaceAll('<', '\\u003c');
  const members = Object.entries(lean)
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
      const parts = [slot, files.map(({ name }) => name), hints];
      return `await snow.load(${parts.map((part) => literalOf(part, '[]')).join(', ')});`;
    }),
  ];
  // A heightmap moves the camera to a view of its own choosing.
  if (loads.some(({ slot }) => slot === 'heightmap'))
    lines.push(`await snow.set(${literalOf({ camera: { position, target } }, '[]')});`);
  return lines.join('\n');
}
