// GeoTIFF, and plain TIFF.
import { unzlibSync } from 'fflate';
import { addDecoder, BaseDecoder, fromArrayBuffer, type GeoTIFFImage } from 'geotiff';
import type { Vec2 } from '../math.ts';
import { orDamaged, type Pace, type UserFile } from './file.ts';
import {
  FOOT,
  type Grid,
  metresFromDegrees,
  metresFromMercator,
  spansMetres,
  unlessVoid,
  WEB_MERCATOR,
} from './grid.ts';
import { checkImageSize, checkLimit, LIMITS } from './limits.ts';
import type { Pixels } from './png.ts';

/** EPSG's codes. */
const GEOGRAPHIC = 2;
const MERCATORS = [3857, 3785, 3395, 900_913, 102_100, 102_113];
const METRES_PER_UNIT: Record<number, number> = { 9002: FOOT, 9003: 1200 / 3937, 9036: 1000 };
const FLOATS = 3;
const SIGNED = 2;
const ROWS_A_PAUSE = 256;

/** Inflates no more than a block can hold, where the library's own would take whatever it is given. */
class BoundedDeflate extends BaseDecoder {
  override decodeBlock(buffer: ArrayBufferLike): ArrayBuffer {
    const { tileWidth, tileHeight, bitsPerSample } = this.parameters;
    const bits = [bitsPerSample]
      .flatMap((all) => (typeof all === 'number' ? all : [...all]))
      .reduce((a, b) => a + b);
    const out = new Uint8Array(
      Math.ceil((tileWidth * bits) / 8) * Math.min(tileHeight, LIMITS.heightmapSide),
    );
    return unzlibSync(new Uint8Array(buffer), { out }).slice().buffer;
  }
}
addDecoder([8, 32946], async () => BoundedDeflate);

async function checkLayout(image: GeoTIFFImage, { name, bytes }: UserFile): Promise<void> {
  const [width, height] = [image.getWidth(), image.getHeight()];
  checkImageSize(name, width, height, LIMITS.heightmapSide);
  checkImageSize(name, image.getTileWidth(), image.getTileHeight(), LIMITS.heightmapSide);
  const [across, down] = [Math.ceil(width / image.getTileWidth()), Math.ceil(height / image.getTileHeight())];
  const pixels = across * image.getTileWidth() * down * image.getTileHeight();
  if (!(pixels > 0)) throw new Error('it has no pixels');
  checkLimit(name, pixels * image.getBytesPerPixel(), LIMITS.unpackedBytes, 'bytes when unpacked');
  const directory = image.getFileDirectory();
  const starts = await directory.loadValue(image.isTiled ? 'TileOffsets' : 'StripOffsets');
  const lengths = await directory.loadValue(image.isTiled ? 'TileByteCounts' : 'StripByteCounts');
  for (let block = 0; block < across * down; block++) {
    if (!(Number(starts?.[block]) + Number(lengths?.[block]) <= bytes.length))
      throw new Error('it is cut short');
  }
}

/** Its true size, the metres in a unit of its heights, and whether its rows run from the south. */
function placeOf(image: GeoTIFFImage): { extent?: Vec2; unit: number; fromSouth?: boolean } {
  const keys = image.getGeoKeys() ?? {};
  const directory = image.getFileDirectory();
  const [scale, tie, matrix] = (['ModelPixelScale', 'ModelTiepoint', 'ModelTransformation'] as const).map(
    (tag) => directory.getValue(tag) as ArrayLike<number> | undefined,
  );
  const level = METRES_PER_UNIT[keys.ProjLinearUnitsGeoKey] ?? 1;
  const unit = keys.VerticalUnitsGeoKey
    ? (METRES_PER_UNIT[keys.VerticalUnitsGeoKey] ?? 1)
    : Math.min(level, 1);
  if (!scale && !matrix) return { unit };
  const [east = 0, northPerRow = 0] = matrix
    ? [
        Math.hypot(matrix[0] ?? 0, matrix[4] ?? 0),
        Math.sign(matrix[5] || -1) * Math.hypot(matrix[1] ?? 0, matrix[5] ?? 0),
      ]
    : [scale?.[0], -(scale?.[1] ?? 0)];
  const middle = (matrix?.[7] ?? tie?.[4] ?? 0) + northPerRow * (image.getHeight() / 2 - (tie?.[1] ?? 0));
  const span: Vec2 = [Math.abs(east) * image.getWidth(), Math.abs(northPerRow) * image.getHeight()];
  const inDegrees = keys.GTModelTypeGeoKey
    ? keys.GTModelTypeGeoKey === GEOGRAPHIC
    : east < 0.009 && Math.abs(middle) <= 90;
  const mercator =
    MERCATORS.includes(keys.ProjectedCSTypeGeoKey) ||
    WEB_MERCATOR.test(`${keys.GTCitationGeoKey} ${keys.PCSCitationGeoKey}`);
  const flat: Vec2 = mercator ? metresFromMercator(span, middle) : [level * span[0], level * span[1]];
  return { extent: inDegrees ? metresFromDegrees(span, middle) : flat, unit, fromSouth: northPerRow > 0 };
}

/** The first few bands, read some rows at a time. */
async function bandsOf(
  image: GeoTIFFImage,
  count: number,
  fromSouth: boolean,
  pace: Pace,
): Promise<Float32Array<ArrayBuffer>[]> {
  const [width, height, blockRows] = [image.getWidth(), image.getHeight(), image.getTileHeight()];
  const bands = Array.from({ length: count }, () => new Float32Array(width * height));
  const step = blockRows * Math.ceil(ROWS_A_PAUSE / blockRows);
  for (let top = 0; top < height; top += step) {
    const bottom = Math.min(top + step, height);
    const rasters = await image.readRasters({ window: [0, top, width, bottom], samples: [...bands.keys()] });
    for (const [index, band] of bands.entries()) {
      for (let row = top; row < bottom; row++) {
        const values = rasters[index]?.subarray((row - top) * width, (row - top + 1) * width) ?? [];
        band.set(values, (fromSouth ? height - 1 - row : row) * width);
      }
    }
    await pace(bottom / height);
  }
  return bands;
}

/** A colour image goes through `fromPixels`, as any other does. */
export function decodeTiff(file: UserFile, pace: Pace, fromPixels: (pixels: Pixels) => Grid): Promise<Grid> {
  return orDamaged(file, 'TIFF', async () => {
    const { buffer, byteOffset, length } = file.bytes;
    const whole = length === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + length);
    const image = await (await fromArrayBuffer(whole)).getImage();
    await checkLayout(image, file);
    const [width, height, format] = [image.getWidth(), image.getHeight(), image.getSampleFormat()];
    const white = 2 ** image.getBitsPerSample() - 1;
    const { extent, unit, fromSouth = false } = placeOf(image);
    const coloured = image.getSamplesPerPixel() >= 3 && format !== FLOATS;
    const bands = await bandsOf(image, coloured ? 3 : 1, fromSouth, pace);
    const channel = (pixel: number, band: number): number => (255 * (bands[band]?.[pixel] ?? 0)) / white;
    if (coloured) return { ...fromPixels({ width, height, exact: true, channel }), extent };

    const [values] = bands as [Float32Array<ArrayBuffer>];
    const { SCALE = 1, OFFSET = 0 } = (await image.getGDALMetadata(0)) ?? {};
    const noData = Math.fround(image.getGDALNoData() ?? Number.NaN);
    for (let at = 0; at < values.length; at++)
      values[at] = unit * (Number(SCALE) * unlessVoid(values[at] as number, noData) + Number(OFFSET));
    if (extent || format === SIGNED) return { width, height, values, inMetres: true, extent };
    if (format === FLOATS) return { width, height, values, inMetres: spansMetres(values) };
    return { width, height, values: values.map((value) => value / white), inMetres: false };
  });
}
