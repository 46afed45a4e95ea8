// Scene files: the options as JSON, with a version. Files of every earlier version must keep opening.
import { messageOf } from '../error.ts';
import { choice, custom, type Field, type Group, isField, list, number, vector } from '../options/fields.ts';
import { checkField, isTree, mergeGroup } from '../options/merge.ts';
import { merge } from '../options/resolve.ts';
import { type OptionsPatch, schema, WORLD_REACH } from '../options/schema.ts';
import type { FileSlot, Start } from './document.ts';
import { refusal, type UserFile } from './file.ts';
import { type Hints, hintFields, SLOTS } from './hints.ts';
import { readJson } from './json.ts';
import { kindOf, notA } from './kind.ts';
import { checkLimit, LIMITS } from './limits.ts';

const VERSION = 1;

/** A load as a scene file lists it. Its paths lead to files in the same zip. */
export interface ListedLoad {
  slot: FileSlot;
  paths: string[];
  hints: Hints;
}

export interface SceneJson {
  options: OptionsPatch;
  files?: ListedLoad[];
  start?: Start;
}

const FILE_SLOTS = SLOTS.filter((slot) => slot !== 'scene') as [FileSlot];

const isPathList = (value: unknown): boolean =>
  Array.isArray(value) && value.length > 0 && value.every((path) => typeof path === 'string');

const listedLoadFields = {
  slot: choice('What the files are loaded as', FILE_SLOTS),
  paths: custom('', [], 'a list of the paths of its files in the zip', isPathList),
  hints: hintFields,
};

export const startFields = {
  place: vector('Where the car or the sphere sets out from', [0, 0], 'x, z', {
    range: [-10 * WORLD_REACH, 10 * WORLD_REACH],
    unit: 'm',
  }),
  heading: number('The way that the car faces: 0 is +x and 90 is +z', 0, {
    range: [0, 360],
    unit: 'degrees',
  }),
};

/** The options and a scene file's own members. It serves only to look up the spelling of names and choices. */
const ALL_FIELDS: Group = { ...schema, files: list('', 'load', listedLoadFields, 0), start: startFields };

export const sceneToJson = ({ options, files, start }: SceneJson): string =>
  `${JSON.stringify({ version: VERSION, ...options, start, files }, undefined, 2)}\n`;

function checkFiles(files: unknown): ListedLoad[] {
  const items = checkField('files', custom<unknown[]>('', [], 'a list', Array.isArray), files);
  return items.map((item, index) => {
    const path = `files[${index}]`;
    const { slot, paths, hints = {} } = mergeGroup(listedLoadFields, {}, item, path);
    return {
      slot: checkField(`${path}.slot`, listedLoadFields.slot, slot),
      paths: checkField<string[]>(`${path}.paths`, listedLoadFields.paths, paths),
      hints: hints as Hints,
    };
  });
}

function checkStart(start: unknown): Start {
  const { place = [0, 0], heading = 0 } = mergeGroup(startFields, {}, start, 'start') as Partial<Start>;
  return { place, heading };
}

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
  const words = control.kind === 'choice' ? control.choices : [];
  if (node.manual !== undefined && String(value).toLowerCase() === 'auto') return 'auto';
  return (
    words.find((word) => typeof value === 'string' && word.toLowerCase() === value.toLowerCase()) ?? value
  );
}

export function decodeScene(file: UserFile): SceneJson {
  checkLimit(file.name, file.bytes.length, LIMITS.sceneBytes, 'bytes');
  if (kindOf(file) !== 'json')
    throw refusal(file, notA('a scene file', file, 'Use a file that Save scene wrote.'));
  const { value, lines } = readJson(file, ['version', '$schema', 'center', ...namesIn(ALL_FIELDS)]);
  if (isTree(value) && 'runs' in value)
    throw refusal(file, 'holds benchmark results, not a scene. Open it on the benchmark page.');
  if (!isTree(value) || !('version' in value))
    throw refusal(file, `is not a scene file: it lacks "version": ${VERSION}.`);
  const { version, $schema: _schema, ...members } = value;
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
    const { files, start, ...options } = respelt(members, ALL_FIELDS) as Record<string, unknown>;
    return {
      options: merge({}, options),
      files: files === undefined ? undefined : checkFiles(files),
      start: start === undefined ? undefined : checkStart(start),
    };
  } catch (cause) {
    const message = messageOf(cause);
    // The messages of the checks start with the option's path.
    const [, path = ''] = /^(?:There is no option ")?([^" ]+)/.exec(message) ?? [];
    const line = lines.get(path);
    throw refusal(file, `has a mistake${line ? ` on line ${line}` : ''}. ${message}`, cause);
  }
}
