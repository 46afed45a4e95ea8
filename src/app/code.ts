// The code that makes what the app shows.
import type { Hints, Slot } from '../core/files/hints.ts';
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
export function codeFor(options: Options, loads: Iterable<[Slot, string[], Hints]> = []): string {
  const chosen = literalOf({ ...withoutDefaults(options), autoplay: undefined });
  return [
    "import { createSnow } from 'webgpu-snow';\n",
    `const snow = await createSnow(document.querySelector('canvas'), ${chosen});`,
    ...Array.from(loads, (load) => `await snow.load(${literalOf(load, '[]').slice(1, -1)});`),
  ].join('\n');
}
