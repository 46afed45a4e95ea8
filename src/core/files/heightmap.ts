// Turns a PNG into heights. It is decoded here, not by the browser, which would cut 16 bits to 8.
import { AmbiguousEncoding, messageOf, SnowError } from '../error.ts';
import { brightness } from './image.ts';
import { decodePng, type Pixels } from './png.ts';

export type HeightEncoding = 'grey' | 'terrarium' | 'terrain-rgb';

/** What a heightmap file does not say about itself. */
export interface HeightmapHints {
  /** Default: recognised from the pixels. */
  encoding?: HeightEncoding;
  /** Metres along a side. Default: nine times the range of its heights, and at least 256. */
  size?: number;
}

export interface Heightmap {
  width: number;
  height: number;
  /** Row by row from −z: metres, or for a grey map shares of `ground.relief`. */
  values: Float32Array<ArrayBuffer>;
  inMetres: boolean;
  lowest: number;
  highest: number;
  /** Metres along a side. */
  size: number;
}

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
    // A palette has too few colours for a tile with any land in it.
    if (earthly > values.length / 2 && !pixels.indexed) throw new AmbiguousEncoding(name);
  }
  return 'grey';
}

/** `relief` is the metres from black to white, which a grey map's default size depends on. */
export function decodeHeightmap(
  bytes: Uint8Array,
  name: string,
  hints: HeightmapHints,
  relief: number,
): Heightmap {
  let pixels: Pixels;
  try {
    pixels = decodePng(bytes, name);
  } catch (cause) {
    if (cause instanceof SnowError) throw cause;
    throw new SnowError('invalid-file', `${name} is a damaged PNG (${messageOf(cause)}). Export it again.`, {
      cause,
    });
  }
  const encoding = hints.encoding ?? recognise(pixels, name);
  const values = decodeValues(pixels, encoding);
  const lowest = values.reduce((a, b) => Math.min(a, b));
  const highest = values.reduce((a, b) => Math.max(a, b));
  const inMetres = encoding !== 'grey';
  const size = hints.size ?? Math.max(9 * (highest - lowest) * (inMetres ? 1 : relief), 256);
  return { width: pixels.width, height: pixels.height, values, inMetres, lowest, highest, size };
}
