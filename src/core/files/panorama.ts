// Makes a sky from one panorama, or from the six faces of a cube.
import { SnowError } from '../error.ts';
import { linearFromEncoded } from '../math.ts';
import { heldAt, type Pace, partOf, valuesFrom } from '../pacing.ts';
import { facesIn, fitted, unfolded } from './cube.ts';
import { inFaceOrder } from './cube-names.ts';
import { orDamaged, refusal, type UserFile } from './file.ts';
import type { LightImage, Panorama } from './forms.ts';
import { decodeImage, noLargerThan } from './image.ts';
import { kindOf } from './kind.ts';
import { gathered, halved } from './light-image.ts';
import { decodeRadiance } from './radiance.ts';
import { restoreRange } from './ultra-hdr.ts';

const WIDEST = 4096;
/** Its coarsest level is at most this wide. */
const NARROWEST = 128;
/** The share of the work that is decoding the files. */
const DECODING = 0.7;

type Decoded = LightImage & Pick<Panorama, 'highRange'>;

async function decodeLight(file: UserFile, longestSide: number, pace: Pace): Promise<Decoded> {
  const kind = kindOf(file);
  const steady = heldAt(pace, 1);
  if (kind === 'radiance') return { ...(await decodeRadiance(file, longestSide, pace)), highRange: true };
  if (kind === 'exr') {
    const { width, height, planes } = await (await import('./exr/exr.ts')).decodeExr(file, pace);
    const at = (x: number, y: number, channel: number): number =>
      planes[channel % planes.length]?.[y * width + x] as number;
    return { ...(await gathered([width, height], longestSide, steady, at)), highRange: true };
  }
  const { width, height, data } = await decodeImage(file, {
    size: noLargerThan(longestSide),
    opaque: true,
    pace,
  });
  const table = Float32Array.from({ length: 256 }, (_, byte) => linearFromEncoded(byte / 255));
  const values = await valuesFrom(
    3 * width * height,
    steady,
    (at) => table[data[at + Math.floor(at / 3)] as number] as number,
  );
  const image = { width, height, values };
  return {
    ...image,
    highRange:
      kind === 'jpeg' && (await orDamaged(file, 'UltraHDR image', () => restoreRange(file, image, steady))),
  };
}

export async function decodePanorama(files: UserFile[], pace: Pace): Promise<Panorama> {
  if (files.length !== 1 && files.length !== 6)
    throw new SnowError(
      'invalid-file',
      `A sky is one panorama or six cube faces, not ${files.length} files.`,
    );
  const images: Decoded[] = [];
  for (const file of files.length > 1 ? inFaceOrder(files) : files) {
    const own = partOf(
      pace,
      (DECODING * images.length) / files.length,
      (DECODING * (images.length + 1)) / files.length,
    );
    const image = await decodeLight(file, files.length > 1 ? WIDEST / 4 : WIDEST, own);
    if (files.length > 1 && image.width !== image.height)
      throw refusal(file, 'is not square, as the face of a cube must be.');
    images.push(image);
  }
  const [first] = images as [Decoded];
  const steady = heldAt(pace, DECODING);
  const faces: LightImage[] = [];
  for (const face of (images.length > 1 ? images : await facesIn(first, steady)) ?? [])
    faces.push(face.width > WIDEST / 4 ? await halved(face, steady) : face);
  let level: LightImage =
    faces.length > 0 ? await unfolded(await fitted(faces, steady), partOf(pace, DECODING, 1)) : first;
  const levels = [level];
  while (level.width > NARROWEST) {
    level = await halved(level, steady);
    levels.push(level);
  }
  return { levels, highRange: first.highRange };
}
