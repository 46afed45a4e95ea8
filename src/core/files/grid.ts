// The grid of heights that every terrain format is read into, with map projections and no-data values.
import { radians, type Vec2 } from '../math.ts';

export interface Grid {
  width: number;
  height: number;
  /** Row by row from the north. NaN where there is no data. */
  values: Float32Array<ArrayBuffer>;
  /** False if they are shares of `ground.relief`. Undefined for floats with no unit: they are shares if they keep from 0 to 1. */
  inMetres: boolean | undefined;
  /** Metres in a unit of the heights, if not 1. */
  unit?: number;
  /** Why the unit of the heights cannot be told: a message to follow the file's name. */
  unitDoubt?: string;
  /** True if the rows are stored from the south instead. */
  fromSouth?: boolean;
  /** Metres from west to east and from north to south, if the file says. */
  extent?: Vec2;
  /** Why the extent cannot be told, though the file has one: a message to follow the file's name. */
  extentDoubt?: string;
}

/** In metres. */
export const FOOT = 0.3048;
/** The WGS 84 ellipsoid. The radius is in metres. */
const EQUATORIAL_RADIUS = 6_378_137;
const ECCENTRICITY_SQUARED = 0.00669438;
/** Values that files use for no data without declaring them. */
const SENTINELS = [-9999, -32767, -32768];
/** A height this far from zero, or farther, also means no data. */
const IMPOSSIBLE_HEIGHT = 99_000;

/** Metres east and north, for so many degrees each way around a latitude. It uses the ellipsoid's two radii of curvature there. */
export function metresFromDegrees([east, north]: Vec2, latitude: number): Vec2 {
  const latitudeTerm = 1 - ECCENTRICITY_SQUARED * Math.sin(radians(latitude)) ** 2;
  const primeVerticalRadius = EQUATORIAL_RADIUS / Math.sqrt(latitudeTerm);
  return [
    radians(east) * primeVerticalRadius * Math.cos(radians(latitude)),
    (radians(north) * primeVerticalRadius * (1 - ECCENTRICITY_SQUARED)) / latitudeTerm,
  ];
}

/** Web Mercator's metres are true only at the equator. `north` is the northing of the map's middle. */
export function metresFromMercator([width, depth]: Vec2, north: number): Vec2 {
  const shrinking = 1 / Math.cosh(north / EQUATORIAL_RADIUS);
  return [width * shrinking, depth * shrinking];
}

/** How text says that a cell has no data. */
export const NO_VALUE = /^(-?nan|na|null|\*)$/i;

export const WEB_MERCATOR = /(pseudo|web|popular visualisation)[ _-]?mercator|mercator_auxiliary_sphere/i;

/** A height as it was stored, times a factor; or NaN if it stands for no data. */
export function unlessVoid(stored: number, noData?: number | null, factor = 1): number {
  const isVoid =
    stored === noData ||
    (stored < 0 && SENTINELS.includes(stored)) ||
    !(Math.abs(stored * factor) < IMPOSSIBLE_HEIGHT);
  return isVoid ? Number.NaN : stored * factor;
}
