// Merging and checking options.
import * as v from 'valibot';
import { SnowError } from '../error.ts';
import { type Emitter, emitterFields } from './emitter.ts';
import { type Field, type Group, isField } from './fields.ts';
import { type Options, type OptionsPatch, schema } from './schema.ts';

type Tree = Record<string, unknown>;

export function isTree(value: unknown): value is Tree {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function quote(value: unknown): string {
  let text = String(isTree(value) ? 'an object' : value);
  try {
    if (typeof value === 'object' || typeof value === 'string') text = JSON.stringify(value);
  } catch {
    // A circular value keeps its plain name.
  }
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}

/** Returns a copy of the value if the field accepts it. */
export function checkField<T>(path: string, field: Field<T>, value: unknown): T {
  const result = v.safeParse(field.schema, value);
  if (!result.success) {
    throw new SnowError('invalid-option', `${path} must be ${field.expects}, not ${quote(value)}.`);
  }
  const { control } = field;
  if (control.kind !== 'list') return result.output;
  return (result.output as unknown[]).map((item, index) =>
    mergeGroup(control.item, defaultsOf(control.item), item, `${path}[${index}]`),
  ) as T;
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
    if (!node) {
      const known = Object.keys(group).join(', ');
      throw new SnowError('invalid-option', `There is no option ${quote(here)}. Beside it are: ${known}.`);
    }
    const current = isTree(base[name]) ? base[name] : undefined;
    if (!isField(node)) merged[name] = mergeGroup(node, current ?? {}, value, here);
    else merged[name] = checkField(here, node, isTree(value) ? { ...current, ...value } : value);
  }
  return merged;
}

/** Deep-merges a patch, or throws a `SnowError` that names the first bad option. */
export function merge<T extends OptionsPatch>(base: T, patch: unknown): T {
  return mergeGroup(schema, base, patch, '') as T;
}

function defaultsOf(group: Group): Tree {
  return Object.fromEntries(
    Object.entries(group).map(([name, node]) => [name, isField(node) ? node.default : defaultsOf(node)]),
  );
}

/** The schema's defaults under the given patches, of which later ones win. */
export function resolve(...patches: OptionsPatch[]): Options {
  return patches.reduce<Options>(merge, defaultsOf(schema) as Options);
}

export const emitterWith = (fields: Partial<Emitter>): Emitter => ({
  ...(defaultsOf(emitterFields) as Emitter),
  ...fields,
});

/** Each field with its dotted path, in the schema's order. */
export function listFields(group: Group = schema, prefix = ''): [path: string, field: Field][] {
  return Object.entries(group).flatMap(([name, node]): [string, Field][] =>
    isField(node) ? [[prefix + name, node]] : listFields(node, `${prefix}${name}.`),
  );
}

export function valueAt(options: object, path: string): unknown {
  return path.split('.').reduce<unknown>((node, name) => (isTree(node) ? node[name] : undefined), options);
}

export function patchAt(path: string, value: unknown): OptionsPatch {
  return path.split('.').reduceRight((inner, name) => ({ [name]: inner }), value) as OptionsPatch;
}
