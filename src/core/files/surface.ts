// Decodes the snow's texture maps into the encodings of the generated ones.
import { linearFromEncoded } from '../math.ts';
import type { UserFile } from './file.ts';
import { brightness, type Files, SURFACE_SIDE } from './forms.ts';
import type { Hints } from './hints.ts';
import { decodeImage } from './image.ts';

type TexelEncoder = (red: number, green: number, blue: number) => number[];

/** Keeps the slope of a normal that lies flat finite. */
const LEAST_OUTWARD = 0.05;

// Thresholds for telling a normal map, whose texels are read as vectors from −1 to 1.
/** The lean is the larger of the mean x and the mean y, without their signs. */
const SLIGHT_LEAN = 0.11;
const MOST_LEAN = 0.25;
/** Means of z: of a gentle normal map, and of the roughest. */
const GENTLE_MEAN_Z = 0.57;
const LEAST_MEAN_Z = 0.2;
/** A texel whose z is under this points into the surface. */
const INWARD_Z = -0.1;
const LEAST_OUTWARD_SHARE = 0.95;
const UNIT_LENGTH_TOLERANCE = 0.15;
const LEAST_UNIT_SHARE = 0.8;
/** The mean of x·y, as a share of the mean of x² + y². */
const MOST_CORRELATION = 0.25;

/** A normal map's green points up the picture, as in glTF. Channels run from 0 to 1. */
const ENCODERS: Record<Required<Hints>['map'], TexelEncoder> = {
  color: (...channels) => [...channels.map(linearFromEncoded), 1],
  specular: (...channels) => [0, 0, 0, brightness(...channels)],
  normal(red, green, blue) {
    const outward = Math.max(blue - 0.5, LEAST_OUTWARD);
    return [0.5 - (red - 0.5) / outward, 0.5 + (green - 0.5) / outward, 0, 1];
  },
};

/** A normal map's texels point outward, and on average straight out. Its red and green are uncorrelated, as in no photograph. */
function looksLikeNormals({ data }: ImageData): boolean {
  const meanOf = (term: (x: number, y: number, z: number) => number): number => {
    let sum = 0;
    const signed = (at: number): number => (data[at] as number) / 127.5 - 1;
    for (let at = 0; at < data.length; at += 4) sum += term(signed(at), signed(at + 1), signed(at + 2));
    return (4 * sum) / data.length;
  };
  const lean = Math.max(Math.abs(meanOf((x) => x)), Math.abs(meanOf((_, y) => y)));
  const meanZ = meanOf((_, __, z) => z);
  if (lean < SLIGHT_LEAN && meanZ > GENTLE_MEAN_Z) return true;

  // A rougher map needs more evidence.
  const outwardShare = meanOf((_, __, z) => Number(z > INWARD_Z));
  const pointsOutward = lean < MOST_LEAN && meanZ > LEAST_MEAN_Z && outwardShare > LEAST_OUTWARD_SHARE;
  if (!pointsOutward) return false;
  const unitShare = meanOf((x, y, z) => Number(Math.abs(Math.hypot(x, y, z) - 1) < UNIT_LENGTH_TOLERANCE));
  const isUncorrelated =
    Math.abs(meanOf((x, y) => x * y)) < MOST_CORRELATION * meanOf((x, y) => x * x + y * y);
  return unitShare > LEAST_UNIT_SHARE || (isUncorrelated && lean < SLIGHT_LEAN);
}

export async function decodeSurface(
  file: UserFile,
  hint: Hints['map'],
): Promise<Pick<Files, 'colorMap' | 'specularMap' | 'normalMap'>> {
  const image = await decodeImage(file, { size: () => [SURFACE_SIDE, SURFACE_SIDE], raw: true });
  const { data } = image;
  const map = hint ?? (looksLikeNormals(image) ? 'normal' : 'color');
  // Where it is transparent, the snow is flat and white.
  const neutral = map === 'normal' ? [128, 128, 255] : [255, 255, 255];
  for (let at = 0; at < data.length; at += 4) {
    const alpha = (data[at + 3] ?? 0) / 255;
    const channel = (index: number): number =>
      ((data[at + index] ?? 0) * alpha + (neutral[index] ?? 0) * (1 - alpha)) / 255;
    data.set(
      ENCODERS[map](channel(0), channel(1), channel(2)).map((value) => 255 * value),
      at,
    );
  }
  return { [`${map}Map`]: image };
}
