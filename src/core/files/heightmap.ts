// Turns an image into heights.
import { AmbiguousEncoding } from '../error.ts';
import { orDamaged, type Pace, refusal, type UserFile } from './file.ts';
import { brightness, type Heightmap } from './forms.ts';
import type { Hints } from './hints.ts';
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
    if (earthly > values.length / 2 && pixels.exact) throw new AmbiguousEncoding(name);
  }
  return 'grey';
}

async function pixelsOf(file: UserFile, pace: Pace): Promise<Pixels> {
  const kind = kindOf(file.bytes);
  if (kind === 'png') return orDamaged(file, 'PNG', () => decodePng(file, pace));
  if (!IMAGE_KINDS.includes(kind)) throw refusal(file, notA('a PNG, JPEG or WebP image', file.bytes));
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

/** Returns the map for a relief: the metres from black to white, which a grey map's default size depends on. */
export async function decodeHeightmap(
  file: UserFile,
  hints: Hints,
  pace: Pace,
): Promise<(relief: number) => Heightmap> {
  const pixels = await pixelsOf(file, pace);
  const { width, height } = pixels;
  const encoding = hints.encoding ?? recognise(pixels, file.name);
  const values = decodeValues(pixels, encoding);
  const lowest = values.reduce((a, b) => Math.min(a, b));
  const highest = values.reduce((a, b) => Math.max(a, b));
  const inMetres = encoding !== 'grey';
  return (relief) => {
    const size = hints.size ?? Math.max(9 * (highest - lowest) * (inMetres ? 1 : relief), 256);
    return { width, height, values, inMetres, lowest, highest, size };
  };
}
