// The Esri ASCII grid: a header of named numbers, and then the heights row by row from the north.
import { type Pace, refusal, type UserFile } from './file.ts';
import { numberIn, scaleOf } from './georeference.ts';
import { type Grid, NO_VALUE, unlessVoid } from './grid.ts';
import { TELLING_BYTES } from './kind.ts';
import { checkImageSize, LIMITS } from './limits.ts';
import { decodeText, textPiecesOf } from './text.ts';

const HEADER_LINE =
  /\s*(ncols|nrows|[xy]llc(?:orner|enter|entre)|cellsize|d[xy]|nodata_value|byteorder)[ \t:=;]+([^\s;]+)[ \t;]*/iy;

const LARGEST_HEADER_VALUE = 1e9;

/** Returns the values by lower-case name, and the header's length in characters. */
function readHeader(file: UserFile): { header: Map<string, string>; headerLength: number } {
  const text = decodeText(file.bytes.subarray(0, TELLING_BYTES));
  const header = new Map<string, string>();
  let headerLength = 0;
  HEADER_LINE.lastIndex = 0;
  for (let line = HEADER_LINE.exec(text); line; line = HEADER_LINE.exec(text)) {
    const [, name = '', value = ''] = line;
    // `xllcorner` and `xllcenter` both become `xll`, and likewise for y.
    const shortName = name.toLowerCase().replace(/(?<=^[xy]ll).*/, '');
    header.set(shortName, value);
    headerLength = HEADER_LINE.lastIndex;
  }
  return { header, headerLength };
}

export async function decodeAsc(file: UserFile, beside: UserFile[], pace: Pace): Promise<Grid> {
  const { header, headerLength } = readHeader(file);
  const positive = (name: string, fallbackName = name): number => {
    const value = numberIn(header.get(name) ?? header.get(fallbackName));
    const isCount = name === 'ncols' || name === 'nrows';
    if (value > 0 && value < LARGEST_HEADER_VALUE && (!isCount || Number.isInteger(value))) return value;
    throw refusal(file, `must give ${fallbackName} in its header, as a number above 0.`);
  };
  const [width, height] = [positive('ncols'), positive('nrows')];
  checkImageSize(file.name, width, height, LIMITS.heightmapSide);
  const cell = [positive('dx', 'cellsize'), positive('dy', 'cellsize')] as const;
  const corner = [numberIn(header.get('xll') ?? '0'), numberIn(header.get('yll') ?? '0')] as const;
  const scale = scaleOf(file, beside, [width * cell[0], height * cell[1]], cell[0], corner);

  const noData = numberIn(header.get('nodata_value'));
  const miscounted = (found: string): Error =>
    refusal(file, `has ${found} heights than the ${width} × ${height} that its header gives.`);
  if (file.bytes.length < width * height) throw miscounted('fewer');
  const values = new Float32Array(width * height);
  let count = 0;
  let toSkip = headerLength;
  for await (const piece of textPiecesOf(file, pace, { byWords: true })) {
    // Ctrl-Z ends a text file from DOS.
    for (const { 0: word, index } of piece.text.matchAll(/[^\s;\cZ]+/g)) {
      if (index < toSkip) continue;
      const value = numberIn(word);
      if (Number.isNaN(value) && word !== header.get('nodata_value') && !NO_VALUE.test(word))
        throw refusal(
          file,
          `has a mistake on line ${piece.lineAt(index)}: "${word.slice(0, 30)}" must be a number.`,
        );
      if (count === values.length) throw miscounted('more');
      values[count++] = unlessVoid(value, noData);
    }
    toSkip -= piece.text.length;
  }
  if (count < values.length) throw miscounted('fewer');
  return { width, height, values, inMetres: true, ...scale };
}
