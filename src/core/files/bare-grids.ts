// Grids with no header: SRTM's tiles, and the raw files of terrain editors.
import { heldAt, inSlices, type Pace, valuesFrom } from '../pacing.ts';
import { baseNameOf, refusal, type UserFile } from './file.ts';
import { type Grid, metresFromDegrees, unlessVoid } from './grid.ts';
import { checkImageSize, LIMITS } from './limits.ts';

/** The other order of bytes is taken if it is this many times smoother. */
const PLAINLY = 4;

/** Big-endian metres over one degree, whose south-west corner is in its name. Far from the equator it has half the columns. */
export async function decodeHgt(file: UserFile, pace: Pace): Promise<Grid> {
  const { bytes, name } = file;
  const cells = bytes.length / 2;
  const [width, height] = cells === 1801 * 3601 ? [1801, 3601] : [Math.sqrt(cells), Math.sqrt(cells)];
  if (!Number.isInteger(width) || width < 2)
    throw refusal(
      file,
      `has ${bytes.length} bytes, which is no square of 16-bit heights. Download it again.`,
    );
  checkImageSize(name, width, height, LIMITS.heightmapSide);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const values = await valuesFrom(cells, pace, (at) => unlessVoid(view.getInt16(2 * at)));
  const [, side, degrees] = /([ns])([0-8]\d|90)_?[ew]\d{3}/.exec(baseNameOf(name)) ?? [];
  const grid = { width, height, values, inMetres: true };
  if (!side) return { ...grid, doubt: 'lacks the name, such as N36W113.hgt, that tells how wide it is' };
  // Its outermost samples lie on the edges of its degree.
  const span = [width / (width - 1), height / (height - 1)] as const;
  return { ...grid, extent: metresFromDegrees(span, (side === 's' ? -1 : 1) * Number(degrees) + 0.5) };
}

/** A square of 16-bit grey, or of 8-bit if only that makes a square. */
export async function decodeRaw(file: UserFile, pace: Pace): Promise<Grid> {
  const { bytes, name } = file;
  const wide = Number.isInteger(Math.sqrt(bytes.length / 2));
  const side = Math.sqrt(bytes.length / (wide ? 2 : 1));
  if (!Number.isInteger(side) || (!wide && baseNameOf(name).endsWith('.r16')))
    throw refusal(
      file,
      `has ${bytes.length} bytes, which is no square of 16-bit heights. Save it square, or as a 16-bit PNG.`,
    );
  checkImageSize(name, side, side, LIMITS.heightmapSide);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const roughness = async (little: boolean): Promise<number> => {
    let sum = 0;
    await inSlices(side * side - 1, heldAt(pace, 0), (from, to) => {
      for (let at = from; at < to; at++)
        sum += Math.abs(view.getUint16(2 * at + 2, little) - view.getUint16(2 * at, little));
    });
    return sum;
  };
  const little = wide && !((await roughness(true)) > PLAINLY * (await roughness(false)));
  const values = await valuesFrom(side * side, pace, (at) =>
    wide ? view.getUint16(2 * at, little) / 65535 : view.getUint8(at) / 255,
  );
  return { width: side, height: side, values, inMetres: false };
}
