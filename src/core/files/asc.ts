// Esri's grid of text: a few named numbers, and then the heights row by row from the north.
import type { Vec2 } from '../math.ts';
import { baseNameOf, type Pace, refusal, type UserFile } from './file.ts';
import { FOOT, type Grid, metresFromDegrees, metresFromMercator, unlessVoid, WEB_MERCATOR } from './grid.ts';
import { checkImageSize, LIMITS } from './limits.ts';
import { decodeText } from './text.ts';

const HEADER_LINE =
  /\s*(ncols|nrows|[xy]llc(?:orner|enter|entre)|cellsize|d[xy]|nodata_value|byteorder)[ \t:=;]+([^\s;]+)[ \t;]*/iy;
const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;
/** With its corner on the globe, a grid whose cells are under the first size is in degrees, and from the second in metres. */
const DEGREE_CELLS = [0.009, 0.5] as const;
const VALUES_A_PAUSE = 65_536;

const numberIn = (word = ''): number => (NUMBER.test(word) ? Number(word.replace(',', '.')) : Number.NaN);

/** `projection` is the text of its .prj file, without which the units must be told from the numbers. */
function scaleOf(
  span: Vec2,
  cell: number,
  [west, south]: Vec2,
  projection: string,
): Pick<Grid, 'extent' | 'doubt'> & { unit?: number } {
  const middle = south + span[1] / 2;
  const inDegrees = { extent: metresFromDegrees(span, middle) };
  if (WEB_MERCATOR.test(projection)) return { extent: metresFromMercator(span, middle) };
  if (/^\s*GEOG|^\s*projection\s+geographic/i.test(projection)) return inDegrees;
  if (/\bunits?\W+(us survey )?f[eo]{2}t/i.test(projection))
    return { extent: [FOOT * span[0], FOOT * span[1]], unit: FOOT };
  const onGlobe =
    Math.abs(west) <= 360 && south >= -90.5 && south + span[1] <= 90.5 && (west !== 0 || south !== 0);
  if (projection || !onGlobe || cell >= DEGREE_CELLS[1]) return { extent: span };
  return cell < DEGREE_CELLS[0]
    ? inDegrees
    : { doubt: `has cells of ${cell}, which could be degrees or metres` };
}

export async function decodeAsc(file: UserFile, beside: UserFile[], pace: Pace): Promise<Grid> {
  const text = decodeText(file.bytes);
  const header = new Map<string, string>();
  const words = /[^\s;\cZ]+/g;
  HEADER_LINE.lastIndex = 0;
  for (let line = HEADER_LINE.exec(text); line; line = HEADER_LINE.exec(text)) {
    header.set(
      String(line[1])
        .toLowerCase()
        .replace(/(?<=^[xy]ll).*/, ''),
      String(line[2]),
    );
    words.lastIndex = HEADER_LINE.lastIndex;
  }
  const positive = (name: string, other = name): number => {
    const value = numberIn(header.get(name) ?? header.get(other));
    if (value > 0 && value < 1e9 && (name[0] !== 'n' || Number.isInteger(value))) return value;
    throw refusal(file, `must give ${other} in its header, as a number above 0.`);
  };
  const [width, height] = [positive('ncols'), positive('nrows')];
  checkImageSize(file.name, width, height, LIMITS.heightmapSide);
  const cell = [positive('dx', 'cellsize'), positive('dy', 'cellsize')] as const;
  const prj = beside.find(({ name }) => baseNameOf(name) === baseNameOf(file.name).replace(/\.\w+$/, '.prj'));
  const corner = [numberIn(header.get('xll') ?? '0'), numberIn(header.get('yll') ?? '0')] as const;
  const { unit = 1, ...scale } = scaleOf(
    [width * cell[0], height * cell[1]],
    cell[0],
    corner,
    prj ? decodeText(prj.bytes) : '',
  );

  const noData = numberIn(header.get('nodata_value'));
  const miscounted = (found: string): Error =>
    refusal(file, `has ${found} heights than the ${width} × ${height} that its header gives.`);
  if (text.length < width * height) throw miscounted('fewer');
  const values = new Float32Array(width * height);
  for (let at = 0; at < values.length; at++) {
    const word = words.exec(text);
    if (!word) throw miscounted('fewer');
    const value = numberIn(word[0]);
    if (
      Number.isNaN(value) &&
      word[0] !== header.get('nodata_value') &&
      !/^(-?nan|na|null|\*)$/i.test(word[0])
    ) {
      const line = text.slice(0, word.index).split(/\r\n?|\n/).length;
      throw refusal(file, `has a mistake on line ${line}: "${word[0].slice(0, 30)}" must be a number.`);
    }
    values[at] = unit * unlessVoid(value, noData);
    if (at % VALUES_A_PAUSE === 0) await pace(at / values.length);
  }
  if (words.test(text)) throw miscounted('more');
  return { width, height, values, inMetres: true, ...scale };
}
