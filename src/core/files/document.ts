// All that makes up a scene of the user's: what is saved, and what undoing goes back to.
import type { Vec2 } from '../math.ts';
import type { OptionsPatch } from '../options/schema.ts';
import type { Hints, Slot } from './hints.ts';

export type FileSlot = Exclude<Slot, 'scene'>;

/** The arguments of one call of `load` whose files are still in use. */
export interface Load {
  slot: FileSlot;
  files: readonly File[];
  hints: Hints;
}

/** Where the car or the sphere sets out from. */
export interface Start {
  /** [x, z] */
  place: Vec2;
  /** In degrees: 0 is +x and 90 is +z. */
  heading: number;
}

export interface SceneDocument {
  options: OptionsPatch;
  /** If given, these replace every loaded file. If absent, the loaded files stay. */
  loads?: readonly Load[];
  start?: Start;
}

/** A load replaces the one with the same key. The surface has a key for each map, and scenery one for each name. */
export function keyOf({ slot, hints }: Pick<Load, 'slot' | 'hints'>): string {
  if (slot === 'surface') return `surface/${hints.map}`;
  if (slot === 'scenery') return `scenery/${hints.name ?? ''}`;
  return slot;
}

/** A copy of the list with a load added, or put in place of the one that has the same key. */
export function withLoad(loads: readonly Load[], added: Load): Load[] {
  const at = loads.findIndex((load) => keyOf(load) === keyOf(added));
  return at < 0 ? [...loads, added] : loads.with(at, added);
}

export const areSameLoads = (a: readonly Load[], b: readonly Load[]): boolean =>
  a.length === b.length && a.every((load, at) => load === b[at]);
