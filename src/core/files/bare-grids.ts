// Grids with no header: SRTM's tiles, and the raw files of terrain editors.
import { heldAt, inSlices, type Pace, valuesFrom } from '../pacing.ts';
import { baseNameOf, refusal, type UserFile } from './file.ts';
import { type Grid, metresFromDegrees, unlessVoid } from './grid.ts';
import { checkImageSize, LIMITS } from './limits.ts';

/** A raw file is read as big-endian only if its heights are then this many times smoother. */
const SMOOTHER_FACTOR = 4;
/** Far from the equator, a tile has half the columns. */
const NARROW_TILE = [1801, 3601] as const;

/** An SRTM tile: big-endian 16-bit metres over one degree each way. The file's name gives its south-west corner. */
export async function decodeHgt(file: UserFile, pace: Pace): Promise<Grid> {
  const { bytes, name } = file;
  const cells = bytes.length / 2;
  const isNarrow = cells === NARROW_TILE[0] * NARROW_TILE[1];
  const [width, height] = isNarrow ? NARROW_TILE : [Math.sqrt(cells), Math.sqrt(cells)];
  if (!Number.isInteger(width) || width < 2)
    throw refusal(
      file,
      `has ${bytes.length} bytes, which is no square of 16-bit heights. Download it again.`,
    );
  checkImageSize(name, width, height, LIMITS.heightmapSide);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const values = await valuesFrom(cells, pace, (at) => unlessVoid(view.getInt16(2 * at)));
  const [, hemisphere, degrees] = /([ns])([0-8]\d|90)_?[ew]\d{3}/.exec(baseNameOf(name)) ?? [];
  const grid = { width, height, values, inMetres: true };
  if (!hemisphere)
    return { ...grid, extentDoubt: 'lacks the name, such as N36W113.hgt, that tells how wide it is' };
  // Its outermost samples lie on the edges of its degree.
  const span = [width / (width - 1), height / (height - 1)] as const;
  const southEdge = hemisphere === 's' ? -Number(degrees) : Number(degrees);
  return { ...grid, extent: metresFromDegrees(span, southEdge + 0.5) };
}

/** A square of 16-bit grey, or of 8-bit if only that makes a square. */
export async function decodeRaw(file: UserFile, pace: Pace): Promise<Grid> {
  const { bytes, name } = file;
  const is16Bit = Number.isInteger(Math.sqrt(bytes.length / 2));
  const side = Math.sqrt(bytes.length / (is16Bit ? 2 : 1));
  if (!Number.isInteger(side) || (!is16Bit && baseNameOf(name).endsWith('.r16')))
    throw refusal(
      file,
      `has ${bytes.length} bytes, which is no square of 16-bit heights. Save it square, or as a 16-bit PNG.`,
    );
  checkImageSize(name, side, side, LIMITS.heightmapSide);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const roughness = async (littleEndian: boolean): Promise<number> => {
    let sum = 0;
    await inSlices(side * side - 1, heldAt(pace, 0), (from, to) => {
      for (let at = from; at < to; at++)
        sum += Math.abs(view.getUint16(2 * at + 2, littleEndian) - view.getUint16(2 * at, littleEndian));
    });
    return sum;
  };
  const littleEndian = is16Bit && (await roughness(true)) <= SMOOTHER_FACTOR * (await roughness(false));
  const values = await valuesFrom(side * side, pace, (at) =>
    is16Bit ? view.getUint16(2 * at, littleEndian) / 65535 : view.getUint8(at) / 255,
  );
  return { width: side, height: side, values, inMetres: false };
}
