// A grid of heights, as every format of terrain is read into, and what is common to placing and mending one.
import { radians, type Vec2 } from '../math.ts';

export interface Grid {
  width: number;
  height: number;
  /** Row by row from the north. NaN where there is no data. */
  values: Float32Array<ArrayBuffer>;
  /** False if they are shares of `ground.relief`. Floats with no unit leave it open: they are shares if they keep from 0 to 1. */
  inMetres: boolean | undefined;
  /** Metres in a unit of the heights, if not 1; or why that cannot be told. */
  unit?: number;
  unitDoubt?: string;
  /** True if the rows are stored the other way up. */
  fromSouth?: boolean;
  /** Metres from west to east and from north to south, if the file says. */
  extent?: Vec2;
  /** Why the file's own scale cannot be told, though it has one. */
  doubt?: string;
}

export const FOOT = 0.3048;
/** Of WGS 84: the radius at the equator in metres, and the square of the eccentricity. */
const [RADIUS, FLATNESS] = [6_378_137, 0.00669438];
/** What files mean by no data without saying so. No height is beyond the last. */
const SENTINELS = [-9999, -32767, -32768];
const FARTHEST = 99_000;

/** Metres east and north, for so many degrees each way around a latitude. */
export function metresFromDegrees([east, north]: Vec2, latitude: number): Vec2 {
  const bend = 1 - FLATNESS * Math.sin(radians(latitude)) ** 2;
  const across = RADIUS / Math.sqrt(bend);
  return [
    radians(east) * across * Math.cos(radians(latitude)),
    (radians(north) * across * (1 - FLATNESS)) / bend,
  ];
}

/** Web Mercator's metres are true only at the equator. `north` is the map's middle, in them. */
export function metresFromMercator([width, depth]: Vec2, north: number): Vec2 {
  const shrinking = 1 / Math.cosh(north / RADIUS);
  return [width * shrinking, depth * shrinking];
}

/** How text says that a cell has no data. */
export const NO_VALUE = /^(-?nan|na|null|\*)$/i;

export const WEB_MERCATOR = /(pseudo|web|popular visualisation)[ _-]?mercator|mercator_auxiliary_sphere/i;

/** A height as it was stored, times a factor; or NaN if it stands for none. */
export function unlessVoid(stored: number, noData?: number | null, factor = 1): number {
  const isVoid =
    stored === noData ||
    (stored < 0 && SENTINELS.includes(stored)) ||
    !(Math.abs(stored * factor) < FARTHEST);
  return isVoid ? Number.NaN : stored * factor;
}
