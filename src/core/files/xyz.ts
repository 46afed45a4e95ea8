// XYZ: a line of text for each cell of a regular grid, in any order.
import type { Vec2 } from '../math.ts';
import { type Pace, partOf, valuesFrom } from '../pacing.ts';
import { refusal, type UserFile } from './file.ts';
import { numberIn, scaleOf } from './georeference.ts';
import { type Grid, NO_VALUE, unlessVoid } from './grid.ts';
import { checkImageSize, LIMITS } from './limits.ts';
import { readLines } from './text.ts';

/** Coordinates may have been rounded by up to this share of a cell. */
const SLACK = 0.25;
/** Points that fill less of their grid than this are a cloud. */
const LEAST_FILLED = 0.1;
const BLANK_OR_COMMENT = /^[\s,;"\cZ]*$|^\s*(#|\/\/)/;
const SCATTERED =
  'is a cloud of points, and no regular grid. Grid it into a GeoTIFF, as gdal_grid or QGIS can.';

/** A comma separates the fields only if nothing else does. */
function fieldsOf(line: string): string[] {
  const unquoted = line.replaceAll('"', '').trim();
  const separators = [/\s*;\s*/, /,?\s+/, /\s*,\s*/];
  const splits = separators.map((separator) =>
    unquoted.split(separator).filter((field, at) => field || at < 3),
  );
  return splits.find(({ length }) => length >= 3) ?? [unquoted];
}

/** Lines with no number, before the first point, are a title and the names of the columns. */
async function readPoints(
  file: UserFile,
  pace: Pace,
  take: (x: number, y: number, height: number) => void,
): Promise<void> {
  let columns = [0, 1, 2];
  let hasBegun = false;
  await readLines(file, pace, (text, line) => {
    if (BLANK_OR_COMMENT.test(text)) return;
    const fields = fieldsOf(text);
    const [x = 0, y = 0, height = 0] = columns.map((column) => numberIn(fields[column]));
    const word = fields[columns[2] as number];
    const isHeightOrVoid = !Number.isNaN(height) || word === '' || NO_VALUE.test(word ?? '');
    if (!Number.isNaN(x + y) && isHeightOrVoid) {
      hasBegun = true;
      take(x, y, height);
    } else if (hasBegun || !Number.isNaN(numberIn(fields[0]))) {
      throw refusal(
        file,
        `has a mistake on line ${line}: "${text.trim().slice(0, 60)}" must be x, y and a height.`,
      );
    } else {
      const named = [/^(x|lon|east)/i, /^(y|lat|north)/i, /^(z|elev|height|alt)/i].map((name) =>
        fields.findIndex((field) => name.test(field)),
      );
      if (!named.includes(-1)) columns = named;
    }
  });
}

/** Where the grid's lines lie along one axis. */
interface Axis {
  first: number;
  step: number;
  count: number;
}

function axisOf(file: UserFile, seen: Set<number>): Axis {
  const places = [...seen].sort((a, b) => a - b);
  const [first = 0, last = 0] = [places[0], places.at(-1)];
  const gaps = places
    .slice(1)
    .map((place, at) => place - (places[at] as number))
    .sort((a, b) => a - b);
  const medianGap = gaps[(gaps.length - 1) >> 1];
  if (!medianGap) throw refusal(file, 'has its points in one line. A grid needs at least 2 × 2.');
  const steps = gaps.reduce((sum, gap) => sum + Math.round(gap / medianGap), 0);
  const step = (last - first) / steps;
  const isOff = (place: number): boolean =>
    Math.abs((place - first) / step - Math.round((place - first) / step)) > SLACK;
  if (places.some(isOff)) throw refusal(file, SCATTERED);
  return { first, step, count: steps + 1 };
}

export async function decodeXyz(file: UserFile, beside: UserFile[], pace: Pace): Promise<Grid> {
  const [xs, ys] = [new Set<number>(), new Set<number>()];
  // The file is read twice: first to find the grid's lines, and then for the heights.
  let points = 0;
  await readPoints(file, partOf(pace, 0, 0.5), (x, y) => {
    points++;
    if (Math.max(xs.add(x).size, ys.add(y).size) > 4 * LIMITS.heightmapSide) throw refusal(file, SCATTERED);
  });
  const [east, north] = [axisOf(file, xs), axisOf(file, ys)];
  const [width, height] = [east.count, north.count];
  if (points < LEAST_FILLED * width * height) throw refusal(file, SCATTERED);
  checkImageSize(file.name, width, height, LIMITS.heightmapSide);

  const values = await valuesFrom(width * height, partOf(pace, 0.5, 0.5), () => Number.NaN);
  await readPoints(file, partOf(pace, 0.5, 1), (x, y, value) => {
    const at = Math.round((y - north.first) / north.step) * width + Math.round((x - east.first) / east.step);
    const own = Math.fround(unlessVoid(value));
    if (!Number.isNaN(values[at]) && values[at] !== own)
      throw refusal(file, `gives two heights at ${x}, ${y}. Keep one.`);
    values[at] = own;
  });
  const span: Vec2 = [width * east.step, height * north.step];
  // Points are the middles of cells. A grid that starts at 0 keeps that corner, by which `scaleOf` knows that it is not on the globe.
  const edgeOf = ({ first, step }: Axis): number => (first === 0 ? 0 : first - step / 2);
  const corner: Vec2 = [edgeOf(east), edgeOf(north)];
  return {
    width,
    height,
    values,
    inMetres: true,
    fromSouth: true,
    ...scaleOf(file, beside, span, east.step, corner),
  };
}
