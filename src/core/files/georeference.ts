// The scale of a grid whose own format says little of it: from its numbers, and from the .prj and world files beside it.
import type { Vec2 } from '../math.ts';
import { baseNameOf, refusal, type UserFile } from './file.ts';
import { FOOT, type Grid, metresFromDegrees, metresFromMercator, WEB_MERCATOR } from './grid.ts';
import { TELLING_BYTES } from './kind.ts';
import { decodeText } from './text.ts';

/** A grid that names no unit, and whose corner could be a longitude and a latitude, is in degrees if its cells are smaller than this. */
export const LARGEST_DEGREE_CELL = 0.009;
/** Such a grid is in metres from this size of cell on. Between the two, the user is asked. */
const SMALLEST_METRE_CELL = 0.5;
const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;

export const WORLD_FILE = /\.(tfw|tiff?w|pgw|pngw|jgw|jpe?gw|wld)$/;

/** Parses a number with a decimal point or a decimal comma. Anything else is NaN. */
export const numberIn = (word = ''): number =>
  NUMBER.test(word) ? Number(word.replace(',', '.')) : Number.NaN;

export type Scale = Pick<Grid, 'extent' | 'extentDoubt' | 'unit'>;

/** The file of the same name with another ending: for `land.tif`, either `land.prj` or `land.tif.prj`. */
export function sidecarOf(file: UserFile, beside: UserFile[], ending: RegExp): UserFile | undefined {
  const name = baseNameOf(file.name);
  const stems = [name, name.replace(/\.\w+$/, '')];
  return beside.find(
    (other) =>
      ending.test(baseNameOf(other.name)) && stems.includes(baseNameOf(other.name).replace(ending, '')),
  );
}

const textOf = (file: UserFile | undefined): string =>
  file ? decodeText(file.bytes.subarray(0, TELLING_BYTES)) : '';

/** Metres in a unit, from a .prj. Heights are in the unit of the grid, unless it has a vertical part with its own. */
function unitsIn(projection: string): { gridUnit: number; heightUnit: number } {
  const [horizontal = '', vertical = horizontal] = projection.split(
    /VERT_?C(?:R?S)\[|^\s*(?=Zunits\s+(?:f|m))/im,
  );
  const unitOf = (text: string): number =>
    /unit(s?|\[)\W+(us[ _]survey[ _]|international[ _])?f[eo]{2}t/i.test(text) ? FOOT : 1;
  return { gridUnit: unitOf(horizontal), heightUnit: unitOf(vertical) };
}

/** `span`, `cell` and the south-west `corner` are in the grid's own units. Without a .prj, those must be told from the numbers. */
export function scaleOf(
  file: UserFile,
  beside: UserFile[],
  span: Vec2,
  cell: number,
  [west, south]: Vec2,
): Scale {
  const projection = textOf(sidecarOf(file, beside, /\.prj$/));
  const { gridUnit, heightUnit: unit } = unitsIn(projection);
  const middle = south + span[1] / 2;
  const inDegrees = { extent: metresFromDegrees(span, middle), unit };
  if (WEB_MERCATOR.test(projection)) return { extent: metresFromMercator(span, middle), unit };
  const isGeographic = /^\s*(COMP\w+\[".*?",\s*)?GEOG|^\s*projection\s+geographic/i.test(projection);
  if (isGeographic) return inDegrees;
  const onGlobe =
    Math.abs(west) <= 360 && south >= -90.5 && south + span[1] <= 90.5 && (west !== 0 || south !== 0);
  if (projection || !onGlobe || cell >= SMALLEST_METRE_CELL)
    return { extent: [gridUnit * span[0], gridUnit * span[1]], unit };
  if (cell < LARGEST_DEGREE_CELL) return inDegrees;
  return { extentDoubt: `has cells of ${cell}, which could be degrees or metres` };
}

/** Returns undefined if no world file came with the file. */
export function scaleByWorldFile(
  file: UserFile,
  beside: UserFile[],
  [width, height]: Vec2,
): (Scale & Pick<Grid, 'fromSouth'>) | undefined {
  const world = sidecarOf(file, beside, WORLD_FILE);
  if (!world) return undefined;
  const numbers = textOf(world).trim().split(/\s+/).map(numberIn);
  if (numbers.length !== 6 || numbers.some(Number.isNaN))
    throw refusal(world, 'must be six numbers, one on each line.');
  // How x and y change along a row, and down a column; and where the middle of the first cell is.
  const [rowX = 0, rowY = 0, columnX = 0, columnY = 0, x = 0, y = 0] = numbers;
  const cell = Math.hypot(rowX, rowY);
  const span: Vec2 = [cell * width, Math.hypot(columnX, columnY) * height];
  const south = y + Math.min(columnY * (height - 0.5), -columnY / 2);
  return { ...scaleOf(file, beside, span, cell, [x - rowX / 2, south]), fromSouth: columnY > 0 };
}
