// Share links: `?scene=flakes&wind.speed=6&camera.position=0,2,8` holds each option that differs from its default.
import { messageOf } from '../core/error.ts';
import { SLOTS, type Slot } from '../core/files/hints.ts';
import type { Field } from '../core/options/fields.ts';
import { isTree } from '../core/options/merge.ts';
import { listFields, merge, patchAt, valueAt } from '../core/options/resolve.ts';
import { type Options, type OptionsPatch, schema } from '../core/options/schema.ts';
import { withoutDefaults } from '../scenes/common/catalog.ts';

export const FIELDS = new Map(listFields());
/** A place 9 km away still has its millimetres. */
const DIGITS = 7;

/** What a link says of files, which it cannot carry: their slots, and their id in the storage of the browser that made it. */
interface LinkedFiles {
  slots: Slot[];
  id: string | undefined;
}

const rounded = (_: string, value: unknown): unknown =>
  typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(DIGITS)) : value;

export const withRoundedNumbers = <T>(value: T): T => JSON.parse(JSON.stringify(value, rounded));

/** The fields of a list's items that differ from their defaults. */
export function leanItems(items: unknown, { control }: Field): unknown {
  if (control.kind !== 'list') return items;
  const leanOf = (item: object): [string, unknown][] =>
    listFields(control.item)
      .filter(([name, field]) => JSON.stringify(valueAt(item, name)) !== JSON.stringify(field.default))
      .map(([name, field]) => [name, leanItems(valueAt(item, name), field)]);
  return (items as object[]).map((item) => Object.fromEntries(leanOf(item)));
}

/** A box is its centre, then its size; a list is JSON. */
function textOf(value: unknown, field: Field): string {
  if (field.control.kind === 'list')
    return encodeURIComponent(JSON.stringify(leanItems(value, field))).replace(
      /%2C|%3A/g,
      decodeURIComponent,
    );
  const text = String(isTree(value) ? [value.center, value.size] : value);
  return text.replaceAll('+', '').replace('#', '%23');
}

function listFrom(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** What does not parse stays text, for the option's own check to refuse by name. */
function valueFrom(text: string, field: Field | undefined): unknown {
  const kind = field?.control.kind;
  if (kind === 'toggle') return text === 'true' || (text === 'false' ? false : text);
  if (kind === 'list') return listFrom(text);
  const numbers = text.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  if (numbers.some(Number.isNaN)) return text;
  if (kind === 'box') return { center: numbers.slice(0, 3), size: numbers.slice(3) };
  return kind === 'number' && numbers.length === 1 ? numbers[0] : numbers;
}

/** Whether a link starts paused is for its reader to say, so `autoplay` is read but never written. */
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

/** Keeps every good option. Parameters that are none of ours, such as trackers', are passed over in silence. */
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
