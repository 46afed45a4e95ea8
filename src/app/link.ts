// Share links: `?scene=flakes&wind.speed=6&camera.position=0,2,8` holds each option that differs from its default.
import { messageOf } from '../core/error.ts';
import { SLOTS, type Slot } from '../core/files/hints.ts';
import type { Field } from '../core/options/fields.ts';
import { isTree } from '../core/options/merge.ts';
import { listFields, merge, patchAt, valueAt } from '../core/options/resolve.ts';
import { type Options, type OptionsPatch, schema } from '../core/options/schema.ts';
import { withoutDefaults } from '../scenes/common/catalog.ts';

export const FIELDS = new Map(listFields());
/** Significant digits in a link. A coordinate of 9 km still has its millimetres. */
const DIGITS = 7;

/**
 * What a link says of files, which it cannot carry: their slots, and their id in the storage of the browser
 * that made it.
 */
interface LinkedFiles {
  slots: Slot[];
  id: string | undefined;
}

const rounded = (_: string, value: unknown): unknown =>
  typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(DIGITS)) : value;

export const withRoundedNumbers = <T>(value: T): T => JSON.parse(JSON.stringify(value, rounded));

/** Drops from each item of a list the fields that have their default values. Any other option is returned as it is. */
export function withoutItemDefaults(items: unknown, { control }: Field): unknown {
  if (control.kind !== 'list') return items;
  const changedFieldsOf = (item: object): [string, unknown][] =>
    listFields(control.item)
      .filter(([name, field]) => JSON.stringify(valueAt(item, name)) !== JSON.stringify(field.default))
      .map(([name, field]) => [name, withoutItemDefaults(valueAt(item, name), field)]);
  return (items as object[]).map((item) => Object.fromEntries(changedFieldsOf(item)));
}

/** An option's value as the text of a query parameter. A box is its centre, then its size; a list is JSON. */
function textOf(value: unknown, field: Field): string {
  if (field.control.kind === 'list') {
    const json = JSON.stringify(withoutItemDefaults(value, field));
    // Commas and colons are legal in a query, and shorter unescaped.
    return encodeURIComponent(json).replace(/%2C|%3A/g, decodeURIComponent);
  }
  const text = String(isTree(value) ? [value.center, value.size] : value);
  // In a query, the `+` of an exponent would read as a space, and the `#` of a colour would start the fragment.
  return text.replaceAll('+', '').replace('#', '%23');
}

function booleanFrom(text: string): unknown {
  if (text === 'true') return true;
  if (text === 'false') return false;
  return text;
}

function listFrom(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Text that does not parse is returned as it is, so that the option's own check refuses it and names the option. */
function valueFrom(text: string, field: Field | undefined): unknown {
  const kind = field?.control.kind;
  if (kind === 'toggle') return booleanFrom(text);
  if (kind === 'list') return listFrom(text);
  const numbers = text.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  if (numbers.some(Number.isNaN)) return text;
  if (kind === 'box') return { center: numbers.slice(0, 3), size: numbers.slice(3) };
  return kind === 'number' && numbers.length === 1 ? numbers[0] : numbers;
}

/** `autoplay` is read from a link but never written to one: pausing here should not pause whoever opens it. */
export function queryFromOptions(options: Options, files?: LinkedFiles): string {
  const chosen = { ...withoutDefaults(withRoundedNumbers(options)), autoplay: undefined };
  const pairs = [...FIELDS]
    .filter(([path]) => valueAt(chosen, path) !== undefined)
    .map(([path, field]) => `${path}=${textOf(valueAt(chosen, path), field)}`);
  if (files?.id) pairs.push(`files=${[...new Set(files.slots)].join(',')}`, `kept=${files.id}`);
  return pairs.length > 0 ? `?${pairs.join('&')}` : '';
}

export function filesFromQuery(query: string): LinkedFiles {
  const parameters = new URLSearchParams(query);
  const named = parameters.get('files')?.split(',') ?? [];
  return { slots: SLOTS.filter((slot) => named.includes(slot)), id: parameters.get('kept') ?? undefined };
}

/** Keeps every valid option and reports each invalid one. Unrelated parameters, such as trackers', are ignored. */
export function optionsFromQuery(query: string): { options: OptionsPatch; problems: string[] } {
  let options: OptionsPatch = {};
  const problems: string[] = [];
  for (const [path, text] of new URLSearchParams(query)) {
    if (!path.includes('.') && !Object.hasOwn(schema, path)) continue;
    try {
      options = merge(options, patchAt(path, valueFrom(text, FIELDS.get(path))));
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  return { options, problems };
}
