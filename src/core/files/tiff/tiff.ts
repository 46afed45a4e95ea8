// GeoTIFF, and plain TIFF.
import { fromArrayBuffer, type GeoTIFFImage } from 'geotiff';
import { heldAt, inSlices, type Pace, partOf } from '../../pacing.ts';
import { orDamaged, type UserFile } from '../file.ts';
import { scaleByWorldFile, sidecarOf } from '../georeference.ts';
import { type Grid, unlessVoid } from '../grid.ts';
import { LIMITS } from '../limits.ts';
import type { Pixels } from '../png.ts';
import { readBand } from './bands.ts';
import { scaleByKeys } from './georeference.ts';
import { FLOATS, SIGNED } from './rows.ts';

/** The bits of an image's kind. */
const OVERVIEW = 1;
const MASK = 4;
/** The kinds of extra sample that are alpha. */
const ALPHAS = [1, 2];
/** A file's images may form a circle. */
const MOST_IMAGES = 64;

interface Entry {
  image: GeoTIFFImage;
  kind: number;
}

async function imagesIn({ bytes }: UserFile): Promise<[Entry, ...Entry[]]> {
  const { buffer, byteOffset, length } = bytes;
  const tiff = await fromArrayBuffer(
    length === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + length),
  );
  const entryOf = async (image: GeoTIFFImage): Promise<Entry> => ({
    image,
    kind: Number(await image.getFileDirectory().loadValue('NewSubfileType')) || 0,
  });
  const entries: [Entry, ...Entry[]] = [await entryOf(await tiff.getImage())];
  while (entries.length < MOST_IMAGES) {
    // Asking past the last one fails.
    const next = await tiff.getImage(entries.length).catch(() => undefined);
    if (!next) break;
    entries.push(await entryOf(next));
  }
  return entries;
}

/** The first image; or if that is too large, the largest of its overviews that is not. */
function fittingOf([first, ...others]: [Entry, ...Entry[]]): GeoTIFFImage {
  const overviews = others.filter(({ kind }) => kind === OVERVIEW).map(({ image }) => image);
  const fits = (image: GeoTIFFImage): boolean =>
    Math.max(image.getWidth(), image.getHeight()) <= LIMITS.heightmapSide;
  return [first.image, ...overviews.sort((a, b) => b.getWidth() - a.getWidth())].find(fits) ?? first.image;
}

/** Zero where there is no data: an alpha band, a mask in the file, or GDAL's .msk beside it. */
async function maskOf(
  file: UserFile,
  beside: UserFile[],
  entries: Entry[],
  image: GeoTIFFImage,
  pace: Pace,
): Promise<Float32Array | undefined> {
  const extras = Array.from(
    [(await image.getFileDirectory().loadValue('ExtraSamples')) ?? []].flatMap((all) =>
      typeof all === 'number' ? all : [...all],
    ),
  );
  const alpha = extras.findIndex((kind) => ALPHAS.includes(kind));
  if (alpha >= 0) return readBand(file, image, image.getSamplesPerPixel() - extras.length + alpha, pace);
  const matches = (other: Entry): boolean =>
    other.image.getWidth() === image.getWidth() && other.image.getHeight() === image.getHeight();
  const inner = entries.find((entry) => entry.kind & MASK && matches(entry));
  if (inner) return readBand(file, inner.image, 0, pace);
  const sidecar = sidecarOf(file, beside, /\.msk$/);
  const outer = sidecar && (await imagesIn(sidecar)).find(matches);
  return outer && readBand(sidecar, outer.image, 0, pace);
}

/** A colour image goes through `fromPixels`, as any other does. */
export function decodeTiff(
  file: UserFile,
  beside: UserFile[],
  pace: Pace,
  fromPixels: (pixels: Pixels) => Promise<Grid>,
): Promise<Grid> {
  return orDamaged(file, 'TIFF', async () => {
    const entries = await imagesIn(file);
    const [{ image: first }] = entries;
    const image = fittingOf(entries);
    const [width, height, format] = [image.getWidth(), image.getHeight(), image.getSampleFormat()];
    const white = 2 ** image.getBitsPerSample() - 1;
    const { SCALE = 1, OFFSET = 0, UNITTYPE } = (await first.getGDALMetadata(0)) ?? {};
    const own = scaleByKeys(first, UNITTYPE);
    const byWorldFile =
      own.extent || own.doubt
        ? undefined
        : scaleByWorldFile(file, beside, [first.getWidth(), first.getHeight()]);
    const scale = { ...own, ...byWorldFile, ...(UNITTYPE ? { unit: own.unit } : {}) };

    const coloured = image.getSamplesPerPixel() >= 3 && format !== FLOATS && format !== SIGNED;
    const bands: Float32Array<ArrayBuffer>[] = [];
    for (let band = 0, count = coloured ? 3 : 1; band < count; band++)
      bands.push(await readBand(file, image, band, partOf(pace, band / count, (band + 1) / count)));
    const steady = heldAt(pace, 1);
    const mask = await maskOf(file, beside, entries, image, steady);
    const channel = (pixel: number, band: number): number => (255 * (bands[band]?.[pixel] || 0)) / white;
    const picture = coloured ? await fromPixels({ width, height, exact: true, channel }) : undefined;

    const values = picture?.values ?? (bands[0] as Float32Array<ArrayBuffer>);
    const noData = Math.fround(first.getGDALNoData() ?? Number.NaN);
    const isLand = Boolean(scale.extent || scale.doubt || UNITTYPE) || format === SIGNED;
    const factor = Number(SCALE) / (isLand || format === FLOATS ? 1 : white);
    await inSlices(values.length, steady, (from, to) => {
      for (let at = from; at < to; at++) {
        if (mask && !mask[at]) values[at] = Number.NaN;
        else if (!picture) values[at] = unlessVoid(values[at] as number, noData, factor) + Number(OFFSET);
      }
    });
    if (picture) return { ...picture, extent: scale.extent, doubt: scale.doubt, fromSouth: scale.fromSouth };
    return { width, height, values, inMetres: isLand || (format === FLOATS ? undefined : false), ...scale };
  });
}
