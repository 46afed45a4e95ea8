// Turns an image or a grid into heights.
import { Ambiguous } from '../error.ts';
import type { Vec2 } from '../math.ts';
import { heldAt, inSlices, type Pace, partOf, valuesFrom } from '../pacing.ts';
import { orDamaged, refusal, type UserFile } from './file.ts';
import { brightness, type Heightmap } from './forms.ts';
import { fillGaps } from './gaps.ts';
import { scaleByWorldFile } from './georeference.ts';
import { FOOT, type Grid } from './grid.ts';
import { HEIGHTMAP_SIZE_RANGE, type Hints } from './hints.ts';
import { decodeImage } from './image.ts';
import { IMAGE_KINDS, kindOf, notA } from './kind.ts';
import { LIMITS } from './limits.ts';
import { decodePng, type Pixels } from './png.ts';

type HeightEncoding = Required<Hints>['encoding'];

/** A pixel's height, from channels that run from 0 to 255. */
const DECODERS: Record<HeightEncoding, (red: number, green: number, blue: number) => number> = {
  grey: (red, green, blue) => brightness(red, green, blue) / 255,
  terrarium: (red, green, blue) => 256 * red + green + blue / 256 - 32768,
  'terrain-rgb': (red, green, blue) => (65536 * red + 256 * green + blue) / 10 - 10000,
};

const METRES_PER_UNIT = { metres: 1, feet: FOOT };

/** The deepest trench and the highest summit on Earth, with a margin, in metres. */
const EARTHLY_HEIGHTS = [-11_100, 9000] as const;
/** Neighbouring pixels of real land differ by less than this on average, in metres. */
const ROUGHEST = 400;
/** Floats with no unit are shares if they keep within these, and else metres. */
const SHARE_RANGE = [-0.05, 1.05] as const;
/** The share of the work that is decoding the file. */
const DECODING_SHARE = 0.8;
/** A map that gives no size of its own is this many times as wide as the range of its heights. */
const DEFAULT_SIZE_PER_HEIGHT = 9;
/** In metres. */
const SMALLEST_DEFAULT_SIZE = 256;

function decodeValues(
  { width, height, channel }: Pixels,
  encoding: HeightEncoding,
  pace: Pace,
): Promise<Float32Array<ArrayBuffer>> {
  const decode = DECODERS[encoding];
  return valuesFrom(width * height, pace, (at) => decode(channel(at, 0), channel(at, 1), channel(at, 2)));
}

async function isGrey({ width, height, channel }: Pixels, pace: Pace): Promise<boolean> {
  let grey = true;
  await inSlices(width * height, pace, (from, to) => {
    for (let at = from; at < to && grey; at++)
      grey = channel(at, 0) === channel(at, 1) && channel(at, 0) === channel(at, 2);
  });
  return grey;
}

/** Finds the encoding from the pixels. The two tile encodings put earthly heights in reds that do not overlap, so at most one of them fits. */
async function recognise(pixels: Pixels, name: string, pace: Pace): Promise<HeightEncoding> {
  if (await isGrey(pixels, pace)) return 'grey';
  for (const encoding of ['terrarium', 'terrain-rgb'] as const) {
    const values = await decodeValues(pixels, encoding, pace);
    let earthly = 0;
    let roughness = 0;
    await inSlices(values.length, pace, (from, to) => {
      for (let at = from; at < to; at++) {
        const value = values[at] as number;
        if (value >= EARTHLY_HEIGHTS[0] && value <= EARTHLY_HEIGHTS[1]) earthly++;
        if (at % pixels.width > 0) roughness += Math.abs(value - (values[at - 1] as number));
      }
    });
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
    throw refusal(file, notA('a heightmap', file, 'Use an image, GeoTIFF, EXR, .hgt, .asc, .xyz or .r16.'));
  const { width, height, data } = await decodeImage(file, {
    size: (own) => own,
    raw: true,
    longestSide: LIMITS.heightmapSide,
    pace,
  });
  return {
    width,
    height,
    exact: kind !== 'jpeg',
    channel: (pixel, channel) => data[4 * pixel + channel] as number,
  };
}

async function gridOf(file: UserFile, hints: Hints, pace: Pace, beside: UserFile[]): Promise<Grid> {
  const steady = heldAt(pace, 1);
  const fromPixels = async (pixels: Pixels): Promise<Grid> => {
    const { width, height } = pixels;
    const encoding = hints.encoding ?? (await recognise(pixels, file.name, steady));
    return {
      width,
      height,
      values: await decodeValues(pixels, encoding, steady),
      inMetres: encoding !== 'grey',
    };
  };
  switch (kindOf(file)) {
    case 'tiff':
      return (await import('./tiff/tiff.ts')).decodeTiff(file, beside, pace, fromPixels);
    case 'asc':
      return (await import('./asc.ts')).decodeAsc(file, beside, pace);
    case 'xyz':
      return (await import('./xyz.ts')).decodeXyz(file, beside, pace);
    case 'hgt':
      return (await import('./bare-grids.ts')).decodeHgt(file, pace);
    case 'raw':
      return (await import('./bare-grids.ts')).decodeRaw(file, pace);
    case 'exr':
      return (await import('./exr/heights.ts')).decodeExrHeights(file, pace);
    default: {
      const grid = await fromPixels(await pixelsOf(file, pace));
      return { ...grid, ...scaleByWorldFile(file, beside, [grid.width, grid.height]), unit: undefined };
    }
  }
}

/** Puts the rows in order from the north, and the heights in metres. */
async function normalise(
  { width, height, values, fromSouth }: Grid,
  unit: number,
  pace: Pace,
): Promise<void> {
  const rowAt = (row: number): Float32Array => values.subarray(row * width, (row + 1) * width);
  const swapRow = (row: number): void => {
    const upper = rowAt(row).slice();
    rowAt(row).set(rowAt(height - 1 - row));
    rowAt(height - 1 - row).set(upper);
  };
  if (fromSouth) await inSlices(height >> 1, pace, swapRow, 1);
  if (unit === 1) return;
  await inSlices(values.length, pace, (from, to) => {
    for (let at = from; at < to; at++) values[at] = unit * (values[at] as number);
  });
}

/** The lowest and the highest are NaN if no cell has data. */
async function measure(
  { width, values }: Grid,
  pace: Pace,
): Promise<Pick<Heightmap, 'lowest' | 'highest' | 'largestSteps'>> {
  let [lowest, highest] = [Infinity, -Infinity];
  let [stepAlongX, stepAlongZ] = [0, 0];
  await inSlices(values.length, pace, (from, to) => {
    for (let at = from; at < to; at++) {
      const here = values[at] as number;
      lowest = Math.min(lowest, here);
      highest = Math.max(highest, here);
      if ((at + 1) % width > 0)
        stepAlongX = Math.max(stepAlongX, Math.abs((values[at + 1] as number) - here));
      if (at >= width) stepAlongZ = Math.max(stepAlongZ, Math.abs((values[at - width] as number) - here));
    }
  });
  return { lowest, highest, largestSteps: [stepAlongX, stepAlongZ] };
}

/** Throws `Ambiguous` if neither the file nor the hints settle the unit and the size. */
function checkScale(name: string, { extent, extentDoubt, unitDoubt }: Grid, hints: Hints): void {
  if (unitDoubt && !hints.unit)
    throw new Ambiguous(`${name} ${unitDoubt}`, 'unit', Object.keys(METRES_PER_UNIT));
  const [smallest, largest] = HEIGHTMAP_SIZE_RANGE;
  const usable = extent?.every((side) => side >= smallest && side <= largest) ?? true;
  if (hints.size || (!extentDoubt && usable)) return;
  const sides = extent?.map((side) => side.toPrecision(3)).join(' × ');
  throw new Ambiguous(`${name} ${extentDoubt ?? `measures ${sides} m, which is out of range`}`, 'size');
}

/** Returns a function of `ground.relief`, the metres from black to white, because a grey map's default size depends on that. */
export async function decodeHeightmap(
  file: UserFile,
  hints: Hints,
  pace: Pace,
  beside: UserFile[] = [],
): Promise<(relief: number) => Heightmap> {
  const grid = await gridOf(file, hints, partOf(pace, 0, DECODING_SHARE), beside);
  const { width, height, values, extent } = grid;
  const steady = heldAt(pace, DECODING_SHARE);
  const unit = hints.unit && grid.inMetres !== false ? METRES_PER_UNIT[hints.unit] : (grid.unit ?? 1);
  await normalise(grid, unit, steady);
  await fillGaps(values, width, height, steady);
  const measures = await measure(grid, partOf(pace, DECODING_SHARE, 1));
  const { lowest, highest } = measures;
  if (Number.isNaN(lowest)) throw refusal(file, 'has no heights: every cell is marked as having no data.');
  if (!Number.isFinite(highest - lowest))
    throw refusal(file, 'has heights that are not numbers. Export it again.');
  checkScale(file.name, grid, hints);
  const exceedsShares = lowest < SHARE_RANGE[0] || highest > SHARE_RANGE[1];
  const inMetres = grid.inMetres ?? (hints.unit !== undefined || exceedsShares);
  const sizeFor = (relief: number): Vec2 => {
    if (extent && !hints.size) return extent;
    const metresPerValue = inMetres ? 1 : relief;
    const side =
      hints.size ??
      Math.max(DEFAULT_SIZE_PER_HEIGHT * (highest - lowest) * metresPerValue, SMALLEST_DEFAULT_SIZE);
    return [side, side];
  };
  return (relief) => {
    const [size, depth] = sizeFor(relief);
    return { width, height, values, inMetres, ...measures, size, depth };
  };
}
