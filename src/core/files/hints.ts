import { choice, number } from '../options/fields.ts';
import { WORLD_REACH } from '../options/schema.ts';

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
] as const;

/** What a file is loaded as. */
export type Slot = (typeof SLOTS)[number];

/** What a file does not say about itself. */
export interface Hints {
  /** Of a `heightmap`. Default: recognised from the pixels. */
  encoding?: 'grey' | 'terrarium' | 'terrain-rgb';
  /** Metres along a side of a `heightmap`. Default: nine times the range of its heights, and at least 256. */
  size?: number;
  /** Which map of the `surface` it is. Default: `normal` if it looks like one, and else `color`. */
  map?: 'color' | 'specular' | 'normal';
  /** Degrees by which a model is turned to its right, about the vertical. */
  turn?: number;
}

export const hintFields = {
  encoding: choice('', ['grey', 'terrarium', 'terrain-rgb']),
  size: number('', 0, { range: [0.1, 2 * WORLD_REACH], unit: 'm' }),
  map: choice('', ['color', 'specular', 'normal']),
  turn: number('', 0, { range: [-360, 360], unit: 'degrees' }),
};
