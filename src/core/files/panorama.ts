// Makes a sky from one panorama, or from the six faces of a cube.
import { SnowError } from '../error.ts';
import { linearFromEncoded } from '../math.ts';
import { facesIn, fitted, unfolded } from './cube.ts';
import { inFaceOrder } from './cube-names.ts';
import { orDamaged, type Pace, refusal, UNPACED, type UserFile } from './file.ts';
import type { LightImage, Panorama } from './forms.ts';
import { decodeImage, noLargerThan } from './image.ts';
import { kindOf } from './kind.ts';
import { gathered, halved } from './light-image.ts';
import { decodeRadiance } from './radiance.ts';
import { restoreRange } from './ultra-hdr.ts';

const WIDEST = 4096;
/** Its coarsest level is at most this wide. */
const NARROWEST = 128;

type Decoded = LightImage & Pick<Panorama, 'highRange'>;

async function decodeLight(file: UserFile, longestSide: number, pace: Pace): Promise<Decoded> {
  const kind = kindOf(file);
  if (kind === 'radiance') return { ...(await decodeRadiance(file, longestSide, pace)), highRange: true };
  if (kind === 'exr') {
    const { width, height, at } = await (await import('./exr.ts')).decodeExr(file);
    return { ...gathered([width, height], longestSide, at), highRange: true };
  }
  const { width, height, data } = await decodeImage(file, { size: noLargerThan(longestSide), opaque: true });
  const table = Float32Array.from({ length: 256 }, (_, byte) => linearFromEncoded(byte / 255));
  const values = new Float32Array(3 * width * height);
  for (let at = 0; at < values.length; at++)
    values[at] = table[data[at + Math.floor(at / 3)] as number] as number;
  const image = { width, height, values };
  return {
    ...image,
    highRange: kind === 'jpeg' && (await orDamaged(file, 'UltraHDR image', () => restoreRange(file, image))),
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
    const image = await (files.length > 1
      ? decodeLight(file, WIDEST / 4, UNPACED)
      : decodeLight(file, WIDEST, pace));
    if (files.length > 1 && image.width !== image.height)
      throw refusal(file, 'is not square, as the face of a cube must be.');
    images.push(image);
  }
  const [first] = images as [Decoded];
  const faces = (images.length > 1 ? images : facesIn(first))?.map((face) =>
    face.width > WIDEST / 4 ? halved(face) : face,
  );
  const levels: LightImage[] = [faces ? await unfolded(fitted(faces), pace) : first];
  for (let last = levels[0]; last && last.width > NARROWEST; levels.push(last)) last = halved(last);
  return { levels, highRange: first.highRange };
}
