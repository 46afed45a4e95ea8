// Checks values against fields, and merges patches, for any group of fields.
import { closestMatch } from 'leven';
import * as v from 'valibot';
import { SnowError } from '../error.ts';
import { type Field, type Group, isField } from './fields.ts';

type Tree = Record<string, unknown>;

export function isTree(value: unknown): value is Tree {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function quote(value: unknown): string {
  let text = String(isTree(value) ? 'an object' : value);
  try {
    if (typeof value === 'object' || typeof value === 'string') text = JSON.stringify(value);
  } catch {
    // A circular value keeps the description above.
  }
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}

function adviceOn(wrongName: string, group: Group): string {
  const names = Object.keys(group);
  const meant = closestMatch(wrongName.slice(0, 40), names, { maxDistance: wrongName.length > 4 ? 2 : 1 });
  return `${meant ? `Did you mean "${meant}"? ` : ''}Beside it are: ${names.join(', ')}.`;
}

/** Returns a copy of the value if the field accepts it. */
export function checkField<T>(path: string, field: Field<T>, value: unknown): T {
  const result = v.safeParse(field.schema, value);
  if (!result.success) {
    throw new SnowError('invalid-option', `${path} must be ${field.expects}, not ${quote(value)}.`);
  }
  const { control } = field;
  if (control.kind !== 'list') return result.output;
  const items = (result.output as unknown[]).map((item, index) =>
    mergeGroup(control.item, defaultsOf(control.item), item, `${path}[${index}]`),
  ) as T;
  field.verify?.(items, path);
  return items;
}

/** The patch laid over the base, checked against a group of fields. Neither is changed, and nothing is shared with the patch. */
export function mergeGroup(group: Group, base: Tree, patch: unknown, path: string): Tree {
  if (!isTree(patch)) {
    throw new SnowError('invalid-option', `${path || 'The options'} must be an object, not ${quote(patch)}.`);
  }
  const merged = { ...base };
  for (const [name, value] of Object.entries(patch)) {
    if (value === undefined) continue;
    const here = path ? `${path}.${name}` : name;
    const node = Object.hasOwn(group, name) ? group[name] : undefined;
    if (!node)
      throw new SnowError('invalid-option', `There is no option ${quote(here)}. ${adviceOn(name, group)}`);
    const current = isTree(base[name]) ? base[name] : undefined;
    if (!isField(node)) merged[name] = mergeGroup(node, current ?? {}, value, here);
    else merged[name] = checkField(here, node, isTree(value) ? { ...current, ...value } : value);
  }
  return merged;
}

export function defaultsOf(group: Group): Tree {
  return Object.fromEntries(
    Object.entries(group).map(([name, node]) => [name, isField(node) ? node.default : defaultsOf(node)]),
  );
}
