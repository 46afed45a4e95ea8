// Resolves the options of `createSnow`, and reaches them by their paths.
import { type Emitter, emitterFields } from './emitter.ts';
import { type Field, type Group, isField } from './fields.ts';
import { defaultsOf, isTree, mergeGroup } from './merge.ts';
import { type Options, type OptionsPatch, schema } from './schema.ts';

/** Deep-merges a patch, or throws a `SnowError` that names the first bad option. */
export function merge<T extends OptionsPatch>(base: T, patch: unknown): T {
  return mergeGroup(schema, base, patch, '') as T;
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
