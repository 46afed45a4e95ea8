// Turns an image or a grid into heights.
import { Ambiguous } from '../error.ts';
import { orDamaged, type Pace, refusal, type UserFile } from './file.ts';
import { brightness, type Heightmap } from './forms.ts';
import { fillGaps, type Grid, spansMetres, unlessVoid } from './grid.ts';
import { type Hints, SIDES } from './hints.ts';
import { decodeImage } from './image.ts';
import { IMAGE_KINDS, kindOf, notA } from './kind.ts';
import { LIMITS } from './limits.ts';
import { decodePng, type Pixels } from './png.ts';

type HeightEncoding = Required<Hints>['encoding'];

/** From channels that run from 0 to 255. */
const DECODERS: Record<HeightEncoding, (red: number, green: number, blue: number) => number> = {
  grey: (red, green, blue) => brightness(red, green, blue) / 255,
  terrarium: (red, green, blue) => 256 * red + green + blue / 256 - 32768,
  'terrain-rgb': (red, green, blue) => (65536 * red + 256 * green + blue) / 10 - 10000,
};

/** The deepest trench and the highest summit on Earth, with a margin, in metres. */
const EARTHLY = [-11_100, 9000] as const;
/** Neighbouring pixels of real land differ by less than this on average, in metres. */
const ROUGHEST = 400;

function decodeValues(
  { width, height, channel }: Pixels,
  encoding: HeightEncoding,
): Float32Array<ArrayBuffer> {
  const decode = DECODERS[encoding];
  const values = new Float32Array(width * height);
  for (let at = 0; at < values.length; at++)
    values[at] = decode(channel(at, 0), channel(at, 1), channel(at, 2));
  return values;
}

function isGrey({ width, height, channel }: Pixels): boolean {
  for (let at = 0; at < width * height; at++) {
    if (channel(at, 0) !== channel(at, 1) || channel(at, 0) !== channel(at, 2)) return false;
  }
  return true;
}

/** The two tile encodings put earthly heights in reds that do not overlap, so at most one of them fits. */
function recognise(pixels: Pixels, name: string): HeightEncoding {
  if (isGrey(pixels)) return 'grey';
  for (const encoding of ['terrarium', 'terrain-rgb'] as const) {
    const values = decodeValues(pixels, encoding);
    let earthly = 0;
    let roughness = 0;
    for (let at = 0; at < values.length; at++) {
      const value = values[at] as number;
      if (value >= EARTHLY[0] && value <= EARTHLY[1]) earthly++;
      if (at % pixels.width > 0) roughness += Math.abs(value - (values[at - 1] as number));
    }
    if (earthly === values.length && roughness / values.length < ROUGHEST) return encoding;
    if (earthly > values.length / 2 && pixels.exact)
      throw new Ambiguous(
        `${name} is in colour but is not clearly an elevation tile`,
        'encoding',
        Object.keys(DECODERS),
      );
  }
  return 'grey';
}

async function pixelsOf(file: UserFile, pace: Pace): Promise<Pixels> {
  const kind = kindOf(file);
  if (kind === 'png') return orDamaged(file, 'PNG', () => decodePng(file, pace));
  if (!IMAGE_KINDS.includes(kind))
    throw refusal(file, notA('a heightmap', file, 'Use an image, GeoTIFF, EXR, .hgt, .asc or .r16.'));
  const { width, height, data } = await decodeImage(file, {
    size: (own) => own,
    raw: true,
    longestSide: LIMITS.heightmapSide,
  });
  return {
    width,
    height,
    exact: kind !== 'jpeg',
    channel: (pixel, channel) => data[4 * pixel + channel] as number,
  };
}

async function gridOf(file: UserFile, hints: Hints, pace: Pace, beside: UserFile[]): Promise<Grid> {
  const fromPixels = (pixels: Pixels): Grid => {
    const encoding = hints.encoding ?? recognise(pixels, file.name);
    return {
      width: pixels.width,
      height: pixels.height,
      values: decodeValues(pixels, encoding),
      inMetres: encoding !== 'grey',
    };
  };
  switch (kindOf(file)) {
    case 'tiff':
      return (await import('./geotiff.ts')).decodeTiff(file, pace, fromPixels);
    case 'asc':
      return (await import('./asc.ts')).decodeAsc(file, beside, pace);
    case 'hgt':
      return (await import('./bare-grids.ts')).decodeHgt(file);
    case 'raw':
      return (await import('./bare-grids.ts')).decodeRaw(file);
    case 'exr': {
      const { width, height, at } = await (await import('./exr.ts')).decodeExr(file, LIMITS.heightmapSide);
      const values = new Float32Array(width * height).map((_, cell) =>
        unlessVoid(at(cell % width, Math.floor(cell / width), 0)),
      );
      return { width, height, values, inMetres: spansMetres(values) };
    }
    default:
      return fromPixels(await pixelsOf(file, pace));
  }
}

/** Returns the map for a relief: the metres from black to white, which a grey map's default size depends on. */
export async function decodeHeightmap(
  file: UserFile,
  hints: Hints,
  pace: Pace,
  beside: UserFile[] = [],
): Promise<(relief: number) => Heightmap> {
  const { width, height, values, inMetres, extent, doubt } = await gridOf(file, hints, pace, beside);
  if (values.every(Number.isNaN))
    throw refusal(file, 'has no heights: every cell is marked as having no data.');
  const usable = extent?.every((side) => side >= SIDES[0] && side <= SIDES[1]) ?? true;
  if (!hints.size && (doubt || !usable))
    throw new Ambiguous(
      `${file.name} ${doubt ?? `measures ${extent?.map((side) => side.toPrecision(3)).join(' × ')} m, which is out of range`}`,
      'size',
    );
  fillGaps(values, width, height);
  const lowest = values.reduce((a, b) => Math.min(a, b));
  const highest = values.reduce((a, b) => Math.max(a, b));
  return (relief) => {
    const side = hints.size ?? Math.max(9 * (highest - lowest) * (inMetres ? 1 : relief), 256);
    const [size, depth] = (!hints.size && extent) || [side, side];
    return { width, height, values, inMetres, lowest, highest, size, depth };
  };
}
