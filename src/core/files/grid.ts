// A grid of heights, as every format of terrain is read into, and what is common to placing and mending one.
import { radians, type Vec2 } from '../math.ts';

export interface Grid {
  width: number;
  height: number;
  /** Row by row from the north. NaN where there is no data. */
  values: Float32Array<ArrayBuffer>;
  /** False if they are shares of `ground.relief`. */
  inMetres: boolean;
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

export const WEB_MERCATOR = /(pseudo|web|popular visualisation)[ _-]?mercator|mercator_auxiliary_sphere/i;

/** A height as it was stored, or NaN if it stands for none. */
export const unlessVoid = (value: number, noData?: number | null): number =>
  value === noData || SENTINELS.includes(value) || !(Math.abs(value) < FARTHEST) ? Number.NaN : value;

/** Floats with no unit are shares if they keep from 0 to 1, and else metres. */
export const spansMetres = (values: Float32Array): boolean =>
  values.some((value) => value < -0.05 || value > 1.05);

/** Fills each gap from a copy of half the size, which is filled likewise: so smoothly, and from what is nearest. */
export function fillGaps(values: Float32Array, width: number, height: number): void {
  if (values.length === 1 || !values.some(Number.isNaN)) return;
  const [across, down] = [Math.ceil(width / 2), Math.ceil(height / 2)];
  const [coarse, counts] = [new Float32Array(across * down), new Uint8Array(across * down)];
  for (let at = 0; at < values.length; at++) {
    const [value, cell] = [
      values[at] as number,
      (Math.floor(at / width) >> 1) * across + ((at % width) >> 1),
    ];
    if (Number.isNaN(value)) continue;
    coarse[cell] = (coarse[cell] as number) + value;
    counts[cell] = (counts[cell] as number) + 1;
  }
  for (let cell = 0; cell < coarse.length; cell++)
    coarse[cell] = (coarse[cell] as number) / (counts[cell] as number);
  fillGaps(coarse, across, down);

  const beside = (index: number, side: number): number =>
    Math.min(Math.max((index >> 1) + (index & 1 ? 1 : -1), 0), side - 1);
  const gaps = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at++) {
    if (!Number.isNaN(values[at])) continue;
    const [x, y] = [at % width, Math.floor(at / width)];
    const along = (row: number): number =>
      0.75 * (coarse[row * across + (x >> 1)] as number) +
      0.25 * (coarse[row * across + beside(x, across)] as number);
    values[at] = 0.75 * along(y >> 1) + 0.25 * along(beside(y, down));
    gaps[at] = 1;
  }
  relax(values, gaps, width);
}

/** Sweeps of Laplace's equation, which take away the step at a gap's edge and any pit inside it. */
function relax(values: Float32Array, gaps: Uint8Array, width: number): void {
  const sweeps = values.length < 2 ** 18 ? 40 : 6;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let at = gaps.indexOf(1); at >= 0; at = gaps.indexOf(1, at + 1)) {
      const [own, x] = [values[at] as number, at % width];
      const sideways =
        (values[x > 0 ? at - 1 : at] as number) + (values[x < width - 1 ? at + 1 : at] as number);
      values[at] = (sideways + (values[at - width] ?? own) + (values[at + width] ?? own)) / 4;
    }
  }
}
