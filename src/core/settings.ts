import type { Files } from './files/forms.ts';
import { hash, type Vec2 } from './math.ts';
import type { Options } from './options/schema.ts';

/** How much work a picture may cost. None of it changes the simulation. */
export interface Detail {
  /** Of opaque surfaces: without the finest effects, with them, or multisampled too. */
  shading: 'plain' | 'fine' | 'smooth';
  /** Cells along a side of a terrain patch. */
  patchCells: 4 | 6 | 8 | 16 | 32;
  /** Texels along a side of each level of the terrain's clipmap. */
  clipmapSide: 128 | 256 | 512;
}

/** What systems are configured with: the options, and what the runtime made of them. */
export interface Settings {
  options: Options;
  /** The seed, folded into 32 well-mixed bits. */
  salt: number;
  /** Pixels drawn. */
  size: Vec2;
  detail: Detail;
  files: Files;
}

export function saltOf(seed: number): number {
  return hash(hash(Math.floor(seed / 2 ** 32)) + (seed % 2 ** 32));
}

/** What a scene holds besides snow. Shaders leave out the code for whatever it does not. */
export type Company = Partial<Record<'HAS_BALL' | 'HAS_CAR' | 'HAS_FIRE' | 'HAS_FOREST', true>>;
