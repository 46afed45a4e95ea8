// Scene files: the options as JSON, with a version. Files of every earlier version must keep opening.
import { messageOf } from '../error.ts';
import { type Field, type Group, isField } from '../options/fields.ts';
import { isTree } from '../options/merge.ts';
import { merge } from '../options/resolve.ts';
import { type OptionsPatch, schema } from '../options/schema.ts';
import { refusal, type UserFile } from './file.ts';
import { readJson } from './json.ts';
import { kindOf, notA } from './kind.ts';

const VERSION = 1;

export const sceneToJson = (options: OptionsPatch): string =>
  `${JSON.stringify({ version: VERSION, ...options }, undefined, 2)}\n`;

function namesIn(group: Group): string[] {
  return Object.entries(group).flatMap(([name, node]) => {
    if (!isField(node)) return [name, ...namesIn(node)];
    return [name, ...(node.control.kind === 'list' ? namesIn(node.control.item) : [])];
  });
}

/** The value with its choices, and `auto`, in the schema's letter case. */
function respelt(value: unknown, node: Field | Group | undefined): unknown {
  if (!node) return value;
  if (!isField(node)) {
    if (!isTree(value)) return value;
    const entries = Object.entries(value).map(([name, part]) => [
      name,
      respelt(part, Object.hasOwn(node, name) ? node[name] : undefined),
    ]);
    return Object.fromEntries(entries);
  }
  const { control } = node;
  if (control.kind === 'list' && Array.isArray(value))
    return value.map((item) => respelt(item, control.item));
  const words = control.kind === 'choice' ? control.choices : ['auto'];
  return (
    words.find((word) => typeof value === 'string' && word.toLowerCase() === value.toLowerCase()) ?? value
  );
}

export function decodeScene(file: UserFile): OptionsPatch {
  if (kindOf(file) !== 'json')
    throw refusal(file, notA('a scene file', file, 'Use the JSON that the app saves.'));
  const { value, lines } = readJson(file, ['version', '$schema', 'center', ...namesIn(schema)]);
  if (isTree(value) && 'runs' in value)
    throw refusal(file, 'holds benchmark results, not a scene. Open it on the benchmark page.');
  if (!isTree(value) || !('version' in value))
    throw refusal(file, `is not a scene file: it lacks "version": ${VERSION}.`);
  const { version, $schema: _schema, ...options } = value;
  if (typeof version === 'number' && version > VERSION) {
    throw refusal(
      file,
      `is of version ${version}, newer than the ${VERSION} that this release reads. Update webgpu-snow.`,
    );
  }
  if (version !== VERSION)
    throw refusal(
      file,
      `has a wrong version on line ${lines.get('version')}. It must be the number ${VERSION}.`,
    );
  try {
    return merge({}, respelt(options, schema));
  } catch (cause) {
    const message = messageOf(cause);
    const line = lines.get(/^(?:There is no option ")?([^" ]+)/.exec(message)?.[1] ?? '');
    throw refusal(file, `has a mistake${line ? ` on line ${line}` : ''}. ${message}`, cause);
  }
}
