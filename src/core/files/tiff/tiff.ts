// GeoTIFF, and TIFF with no georeference.
import { fromArrayBuffer, type GeoTIFFImage } from 'geotiff';
import { heldAt, inSlices, type Pace, partOf } from '../../pacing.ts';
import { orDamaged, type UserFile } from '../file.ts';
import { scaleByWorldFile, sidecarOf } from '../georeference.ts';
import { type Grid, unlessVoid } from '../grid.ts';
import { LIMITS } from '../limits.ts';
import type { Pixels } from '../png.ts';
import { readBand } from './bands.ts';
import { scaleByKeys } from './georeference.ts';
import { FLOAT, SIGNED } from './rows.ts';

/** Flags of the NewSubfileType tag: a copy at reduced resolution, and a transparency mask. */
const OVERVIEW = 1;
const MASK = 4;
/** Values of the ExtraSamples tag. */
const ASSOCIATED_ALPHA = 1;
const UNASSOCIATED_ALPHA = 2;
/** The chain of a damaged file's images may form a loop. */
const MOST_IMAGES = 64;

interface Subfile {
  image: GeoTIFFImage;
  subfileType: number;
}

async function imagesIn({ bytes }: UserFile): Promise<[Subfile, ...Subfile[]]> {
  const { buffer, byteOffset, length } = bytes;
  const tiff = await fromArrayBuffer(
    length === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + length),
  );
  const subfileOf = async (image: GeoTIFFImage): Promise<Subfile> => ({
    image,
    subfileType: Number(await image.getFileDirectory().loadValue('NewSubfileType')) || 0,
  });
  const subfiles: [Subfile, ...Subfile[]] = [await subfileOf(await tiff.getImage())];
  while (subfiles.length < MOST_IMAGES) {
    // Asking past the last one fails.
    const next = await tiff.getImage(subfiles.length).catch(() => undefined);
    if (!next) break;
    subfiles.push(await subfileOf(next));
  }
  return subfiles;
}

/** The first image; or if that is too large, the largest of its overviews that is not. */
function largestThatFits([first, ...others]: [Subfile, ...Subfile[]]): GeoTIFFImage {
  const overviews = others.filter(({ subfileType }) => subfileType === OVERVIEW).map(({ image }) => image);
  const fits = (image: GeoTIFFImage): boolean =>
    Math.max(image.getWidth(), image.getHeight()) <= LIMITS.heightmapSide;
  return [first.image, ...overviews.sort((a, b) => b.getWidth() - a.getWidth())].find(fits) ?? first.image;
}

/** Zero where there is no data: an alpha band, a mask in the file, or GDAL's .msk beside it. */
async function maskOf(
  file: UserFile,
  beside: UserFile[],
  subfiles: Subfile[],
  image: GeoTIFFImage,
  pace: Pace,
): Promise<Float32Array | undefined> {
  const tag = (await image.getFileDirectory().loadValue('ExtraSamples')) ?? [];
  const extras = typeof tag === 'number' ? [tag] : [...tag];
  const alpha = extras.findIndex((extra) => extra === ASSOCIATED_ALPHA || extra === UNASSOCIATED_ALPHA);
  if (alpha >= 0) return readBand(file, image, image.getSamplesPerPixel() - extras.length + alpha, pace);
  const matches = (other: Subfile): boolean =>
    other.image.getWidth() === image.getWidth() && other.image.getHeight() === image.getHeight();
  const inner = subfiles.find((subfile) => subfile.subfileType & MASK && matches(subfile));
  if (inner) return readBand(file, inner.image, 0, pace);
  const sidecar = sidecarOf(file, beside, /\.msk$/);
  const outer = sidecar && (await imagesIn(sidecar)).find(matches);
  return outer && readBand(sidecar, outer.image, 0, pace);
}

/** False for shares of the relief, and undefined where the range of the values must tell. */
function isInMetres(isElevationModel: boolean, format: number): boolean | undefined {
  if (isElevationModel) return true;
  return format === FLOAT ? undefined : false;
}

/** A colour image goes through `fromPixels`, as any other does. */
export function decodeTiff(
  file: UserFile,
  beside: UserFile[],
  pace: Pace,
  fromPixels: (pixels: Pixels) => Promise<Grid>,
): Promise<Grid> {
  return orDamaged(file, 'TIFF', async () => {
    const subfiles = await imagesIn(file);
    const [{ image: first }] = subfiles;
    const image = largestThatFits(subfiles);
    const [width, height, format] = [image.getWidth(), image.getHeight(), image.getSampleFormat()];
    const white = 2 ** image.getBitsPerSample() - 1;
    const { SCALE = 1, OFFSET = 0, UNITTYPE } = (await first.getGDALMetadata(0)) ?? {};
    const byKeys = scaleByKeys(first, UNITTYPE);
    const byWorldFile =
      byKeys.extent || byKeys.extentDoubt
        ? undefined
        : scaleByWorldFile(file, beside, [first.getWidth(), first.getHeight()]);
    const scale = { ...byKeys, ...byWorldFile };
    // A unit that the band names wins over the one in a .prj.
    if (UNITTYPE) scale.unit = byKeys.unit;

    const coloured = image.getSamplesPerPixel() >= 3 && format !== FLOAT && format !== SIGNED;
    const bands: Float32Array<ArrayBuffer>[] = [];
    const count = coloured ? 3 : 1;
    for (let band = 0; band < count; band++)
      bands.push(await readBand(file, image, band, partOf(pace, band / count, (band + 1) / count)));
    const steady = heldAt(pace, 1);
    const mask = await maskOf(file, beside, subfiles, image, steady);
    const channel = (pixel: number, band: number): number => (255 * (bands[band]?.[pixel] || 0)) / white;
    const picture = coloured ? await fromPixels({ width, height, exact: true, channel }) : undefined;

    const values = picture?.values ?? (bands[0] as Float32Array<ArrayBuffer>);
    const noData = Math.fround(first.getGDALNoData() ?? Number.NaN);
    const isElevationModel = Boolean(scale.extent || scale.extentDoubt || UNITTYPE) || format === SIGNED;
    // Unsigned integers with no sign of being heights are shades of grey, which become shares from 0 to 1.
    const isGreyImage = !isElevationModel && format !== FLOAT;
    const factor = Number(SCALE) / (isGreyImage ? white : 1);
    await inSlices(values.length, steady, (from, to) => {
      for (let at = from; at < to; at++) {
        if (mask && !mask[at]) values[at] = Number.NaN;
        else if (!picture) values[at] = unlessVoid(values[at] as number, noData, factor) + Number(OFFSET);
      }
    });
    if (picture)
      return { ...picture, extent: scale.extent, extentDoubt: scale.extentDoubt, fromSouth: scale.fromSouth };
    return { width, height, values, inMetres: isInMetres(isElevationModel, format), ...scale };
  });
}
