// The kinds of option. Each carries its check, the words for its range, and how a pane or a link shows it.
import * as v from 'valibot';

export type Range = readonly [min: number, max: number];

/** The shape of a value, for panes and links. Ranges here are sliders': narrower than what is accepted. */
export type Control =
  | { kind: 'toggle' }
  | { kind: 'color' }
  | { kind: 'colors' }
  | { kind: 'choice'; choices: readonly string[] }
  | { kind: 'number'; slider?: Range; step?: number }
  | { kind: 'vector'; length: number; slider?: Range }
  | { kind: 'box' }
  | { kind: 'text' }
  | { kind: 'list'; noun: string; item: Group; most: number };

export interface Field<T = unknown> {
  schema: v.GenericSchema<T>;
  default: T;
  description: string;
  /** What a right value is, to follow "must be". */
  expects: string;
  control: Control;
  unit?: string;
  /** Present if the field may be `'auto'`: the value that a pane offers in its place. */
  manual?: unknown;
  /** For a list: throws if its items, each right by itself, do not go together. */
  verify?(items: T, path: string): void;
}

export interface Group {
  [name: string]: Field | Group;
}

/** The values of a group's fields. */
export type Resolved<Node> =
  Node extends Field<infer T> ? T : { readonly [Name in keyof Node]: Resolved<Node[Name]> };

/** Any part of such values. */
export type Loose<T> = T extends readonly (number | string)[]
  ? T
  : T extends readonly (infer Item)[]
    ? readonly Loose<Item>[]
    : T extends object
      ? { [Name in keyof T]?: Loose<T[Name]> }
      : T;

export function isField(node: Field | Group): node is Field {
  return typeof node.expects === 'string';
}

interface Quantity {
  range: Range;
  unit?: string;
  slider?: Range;
  whole?: boolean;
}

function bounded({ range: [min, max], whole }: Quantity): v.GenericSchema<number> {
  const inRange = v.pipe(v.number(), v.minValue(min), v.maxValue(max));
  return whole ? v.pipe(inRange, v.integer()) : inRange;
}

function span({ range, unit }: Quantity): string {
  const [min, max] = range.map((end) => end.toLocaleString('en-US', { maximumFractionDigits: 6 }));
  return `from ${min} to ${max}${unit ? ` ${unit}` : ''}`;
}

export function toggle(description: string, initial: boolean): Field<boolean> {
  return {
    schema: v.boolean(),
    default: initial,
    description,
    expects: 'true or false',
    control: { kind: 'toggle' },
  };
}

const HEX_COLOR = v.pipe(v.string(), v.regex(/^#[\dA-Fa-f]{6}$/));

export function color(description: string, initial: string): Field<string> {
  return {
    schema: HEX_COLOR,
    default: initial,
    description,
    expects: 'a colour like "#80c0ff"',
    control: { kind: 'color' },
  };
}

export function colors(description: string, initial: readonly string[]): Field<readonly string[]> {
  return {
    schema: v.pipe(v.array(HEX_COLOR), v.minLength(1), v.maxLength(8)),
    default: initial,
    description,
    expects: 'a list of 1 to 8 colours like "#80c0ff"',
    control: { kind: 'colors' },
  };
}

export function text(description: string, longest: number): Field<string> {
  return {
    schema: v.pipe(v.string(), v.maxLength(longest)),
    default: '',
    description,
    expects: `a string of up to ${longest} characters`,
    control: { kind: 'text' },
  };
}

export function choice<const T extends string>(description: string, choices: readonly [T, ...T[]]): Field<T> {
  const expects = `one of ${choices.map((name) => `"${name}"`).join(', ')}`;
  return {
    schema: v.picklist(choices),
    default: choices[0],
    description,
    expects,
    control: { kind: 'choice', choices },
  };
}

export function number(description: string, initial: number, quantity: Quantity): Field<number> {
  const { unit, whole, slider } = quantity;
  return {
    schema: bounded(quantity),
    default: initial,
    description,
    unit,
    expects: `a ${whole ? 'whole ' : ''}number ${span(quantity)}`,
    control: { kind: 'number', slider, step: whole ? 1 : undefined },
  };
}

export const share = (description: string, initial: number): Field<number> =>
  number(description, initial, { range: [0, 1], slider: [0, 1] });

export function vector<T extends readonly number[]>(
  description: string,
  initial: T,
  parts: string,
  quantity: Quantity,
): Field<T> {
  const schema: v.GenericSchema = v.strictTuple(initial.map(() => bounded(quantity)));
  return {
    schema: schema as v.GenericSchema<T>,
    default: initial,
    description,
    unit: quantity.unit,
    expects: `[${parts}], each ${quantity.whole ? 'a whole number ' : ''}${span(quantity)}`,
    control: { kind: 'vector', length: initial.length, slider: quantity.slider },
  };
}

export function interval(description: string, initial: Range, quantity: Quantity): Field<Range> {
  const pair = vector(description, initial, 'min, max', quantity);
  const ordered = v.check<Range>(([min, max]) => min <= max);
  return { ...pair, schema: v.pipe(pair.schema, ordered), expects: `${pair.expects}, the smaller first` };
}

export function box<T>(description: string, center: Field<T>, size: Field<T>): Field<{ center: T; size: T }> {
  const schema: v.GenericSchema = v.strictObject({ center: center.schema, size: size.schema });
  return {
    schema: schema as v.GenericSchema<{ center: T; size: T }>,
    default: { center: center.default, size: size.default },
    description,
    unit: size.unit,
    expects: `{ center: ${center.expects}; size: ${size.expects} }`,
    control: { kind: 'box' },
  };
}

/** Up to `most` items, each a `noun` with the fields of `item`. Merging checks the items, and fills in their defaults. */
export function list<Item extends Group>(
  description: string,
  noun: string,
  item: Item,
  most: number,
): Field<readonly Resolved<Item>[]> {
  const schema: v.GenericSchema = v.pipe(v.array(v.unknown()), v.maxLength(most));
  return {
    schema: schema as v.GenericSchema<readonly Resolved<Item>[]>,
    default: [],
    description,
    expects: `a list of up to ${most} ${noun}s`,
    control: { kind: 'list', noun, item, most },
  };
}

/** A field that code alone can check. */
export function custom<T>(
  description: string,
  initial: T,
  expects: string,
  accepts: (value: unknown) => boolean,
): Field<T> {
  return { schema: v.custom<T>(accepts), default: initial, description, expects, control: { kind: 'text' } };
}

/** Lets a field be `'auto'`, and makes that its default. */
export function orAuto<T>(field: Field<T>): Field<T | 'auto'> {
  return {
    ...field,
    schema: v.union([v.literal('auto'), field.schema]),
    default: 'auto',
    expects: `"auto" or ${field.expects}`,
    manual: field.default,
  };
}
