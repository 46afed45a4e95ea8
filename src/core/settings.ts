import { SnowError } from './error.ts';
import type { Files } from './files/forms.ts';
import { hash, type Vec2 } from './math.ts';
import type { Options } from './options/schema.ts';

/** How much work a picture may cost. None of it changes the simulation. */
export interface Detail {
  /** How opaque surfaces are shaded: `plain` without the finest effects, `fine` with them, and `smooth` multisampled too. */
  shading: 'plain' | 'fine' | 'smooth';
  /** True to blend edges with the last frame's, which takes two more targets. */
  steadied: boolean;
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
  /** Flakes, with `auto` worked out. */
  count: number;
  detail: Detail;
  files: Files;
}

export function sameSettings(a: Settings, b: Settings | undefined): boolean {
  const summary = ({ size, count, detail }: Settings): string =>
    String([...size, count, ...Object.values(detail)]);
  return a.options === b?.options && a.files === b.files && summary(a) === summary(b);
}

/** Up to this many, a 32-bit float holds a pixel's index exactly. */
export const MOST_PIXELS = 4096 * 4096;

export function checkPixels(name: string, size: Vec2): void {
  if (size[0] * size[1] <= MOST_PIXELS) return;
  throw new SnowError(
    'limit',
    `${name} of ${size.join(' × ')} is too large. It may hold as many pixels as 4096 × 4096.`,
  );
}

export function saltOf(seed: number): number {
  return hash(hash(Math.floor(seed / 2 ** 32)) + (seed % 2 ** 32));
}
