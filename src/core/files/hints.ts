import type { Vec2, Vec3 } from '../math.ts';
import { choice, custom, number, text } from '../options/fields.ts';
import { WORLD_REACH } from '../options/schema.ts';
import type { StoodModel } from './forms.ts';

export const SLOTS = [
  'scene',
  'heightmap',
  'sprite',
  'brush',
  'sky',
  'backdrop',
  'surface',
  'vehicle',
  'figurine',
  'base',
  'scenery',
] as const;

/** What a file is loaded as. */
export type Slot = (typeof SLOTS)[number];

export const UP_AXES = ['y', 'z', 'x', '-y', '-z', '-x'] as const;

/** What a file does not say about itself. */
export interface Hints {
  /** Of a `heightmap`. Default: recognised from the pixels. */
  encoding?: 'grey' | 'terrarium' | 'terrain-rgb';
  /** Of the heights in a `heightmap` that is no image. Default: what the file says, or else metres. */
  unit?: 'metres' | 'feet';
  /**
   * Metres along a side of a `heightmap`. Default: its own, or nine times the range of its heights and at least 256.
   * Of `scenery`, metres along its longest side. Default: its own size.
   */
  size?: number;
  /** Where `scenery` stands: `[x, z]`, or `[x, y, z]` with y above the bare ground. Default: `[0, 0]`. */
  position?: Vec2 | Vec3;
  /** Which map of the `surface` it is. Default: `normal` if it looks like one, and else `color`. */
  map?: 'color' | 'specular' | 'normal';
  /** Degrees by which a model is turned to its right, about the vertical. */
  turn?: number;
  /** The axis that points up in a model. Default: `y`. */
  up?: (typeof UP_AXES)[number];
  /** Which file of a zip to load, by its path or its name. Default: the one that suits the slot. */
  file?: string;
  /** Models of `scenery` with different names stand together, and one of the same name is replaced. */
  name?: string;
}

/** The least and the most metres along a side of a heightmap. */
export const HEIGHTMAP_SIZE_RANGE = [0.1, 2 * WORLD_REACH] as const;

const LONGEST_NAME = 200;

const isPosition = (value: unknown): boolean =>
  Array.isArray(value) &&
  [2, 3].includes(value.length) &&
  [...value].every((part) => typeof part === 'number' && Math.abs(part) <= WORLD_REACH);

export const hintFields = {
  encoding: choice('', ['grey', 'terrarium', 'terrain-rgb']),
  unit: choice('', ['metres', 'feet']),
  size: number('', 0, { range: HEIGHTMAP_SIZE_RANGE, unit: 'm' }),
  position: custom(
    '',
    [0, 0],
    `[x, z] or [x, y, z], each within ${WORLD_REACH.toLocaleString('en-US')} m of 0`,
    isPosition,
  ),
  map: choice('', ['color', 'specular', 'normal']),
  turn: number('', 0, { range: [-360, 360], unit: 'degrees' }),
  up: choice('', UP_AXES),
  file: custom('', '', 'the name of a file', (value) => typeof value === 'string'),
  name: text('', LONGEST_NAME),
};

/** A scenery model's name, position and turn, with their defaults. These hints can change without decoding it again. */
export function standingOf({
  name = '',
  position = [0, 0],
  turn = 0,
}: Hints): Pick<StoodModel, 'name' | 'position' | 'turn'> {
  return { name, position: position.length === 2 ? [position[0], 0, position[1]] : position, turn };
}
