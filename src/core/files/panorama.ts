// Makes a sky from one panorama, or from the six faces of a cube.
import { SnowError } from '../error.ts';
import { linearFromEncoded } from '../math.ts';
import { heldAt, type Pace, partOf, valuesFrom } from '../pacing.ts';
import { equirectangularFrom } from './cube.ts';
import { facesIn } from './cube-layouts.ts';
import { inFaceOrder } from './cube-names.ts';
import { fittedBySeams } from './cube-seams.ts';
import { orDamaged, refusal, type UserFile } from './file.ts';
import type { LightImage, Panorama } from './forms.ts';
import { decodeImage, noLargerThan } from './image.ts';
import { kindOf } from './kind.ts';
import { halved, lightImageFrom } from './light-image.ts';
import { decodeRadiance } from './radiance.ts';
import { restoreRange } from './ultra-hdr.ts';

/** In pixels. Four faces span the panorama's width. */
const WIDEST = 4096;
const WIDEST_FACE = WIDEST / 4;
/** The coarsest mip level is at most this wide. */
const NARROWEST = 128;
/** The share of the work that is decoding the files. */
const DECODING_SHARE = 0.7;

type Decoded = LightImage & Pick<Panorama, 'highRange'>;

async function decodeLight(file: UserFile, longestSide: number, pace: Pace): Promise<Decoded> {
  const kind = kindOf(file);
  const steady = heldAt(pace, 1);
  if (kind === 'radiance') return { ...(await decodeRadiance(file, longestSide, pace)), highRange: true };
  if (kind === 'exr') {
    const { width, height, planes } = await (await import('./exr/exr.ts')).decodeExr(file, pace);
    const at = (x: number, y: number, channel: number): number =>
      planes[channel % planes.length]?.[y * width + x] as number;
    return { ...(await lightImageFrom([width, height], longestSide, steady, at)), highRange: true };
  }
  const { width, height, data } = await decodeImage(file, {
    size: noLargerThan(longestSide),
    opaque: true,
    pace,
  });
  const linearByByte = Float32Array.from({ length: 256 }, (_, byte) => linearFromEncoded(byte / 255));
  // The index skips every fourth byte, which is alpha.
  const values = await valuesFrom(
    3 * width * height,
    steady,
    (at) => linearByByte[data[at + Math.floor(at / 3)] as number] as number,
  );
  const image = { width, height, values };
  if (kind !== 'jpeg') return { ...image, highRange: false };
  const highRange = await orDamaged(file, 'UltraHDR image', () => restoreRange(file, image, steady));
  return { ...image, highRange };
}

export async function decodePanorama(files: UserFile[], pace: Pace): Promise<Panorama> {
  if (files.length !== 1 && files.length !== 6)
    throw new SnowError(
      'invalid-file',
      `A sky is one panorama or six cube faces, not ${files.length} files.`,
    );
  const hasFileForEachFace = files.length === 6;
  const images: Decoded[] = [];
  for (const file of hasFileForEachFace ? inFaceOrder(files) : files) {
    const filePace = partOf(
      pace,
      (DECODING_SHARE * images.length) / files.length,
      (DECODING_SHARE * (images.length + 1)) / files.length,
    );
    const image = await decodeLight(file, hasFileForEachFace ? WIDEST_FACE : WIDEST, filePace);
    if (hasFileForEachFace && image.width !== image.height)
      throw refusal(file, 'is not square, as the face of a cube must be.');
    images.push(image);
  }
  const [first] = images as [Decoded];
  const steady = heldAt(pace, DECODING_SHARE);
  const givenFaces = hasFileForEachFace ? images : await facesIn(first, steady);
  let level: LightImage = first;
  if (givenFaces) {
    const faces: LightImage[] = [];
    for (const face of givenFaces) faces.push(face.width > WIDEST_FACE ? await halved(face, steady) : face);
    level = await equirectangularFrom(await fittedBySeams(faces, steady), partOf(pace, DECODING_SHARE, 1));
  }
  const levels = [level];
  while (level.width > NARROWEST) {
    level = await halved(level, steady);
    levels.push(level);
  }
  return { levels, highRange: first.highRange };
}
