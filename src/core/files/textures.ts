import type { UserFile } from './file.ts';
import { decodeImage, noLargerThan } from './image.ts';
import { checkLimit, LIMITS } from './limits.ts';

/** The pixels that all of a model's textures share: four of the largest size. */
const TEXTURE_PIXELS = 4 * 2048 ** 2;

/** Returns what decodes each of a model's `count` textures, as large as its share allows. */
export function textureDecoder(
  model: UserFile,
  count: number,
): (file: UserFile, opaque: boolean) => Promise<ImageData> {
  checkLimit(model.name, count, LIMITS.textures, 'colour textures');
  const size = noLargerThan(Math.min(Math.sqrt(TEXTURE_PIXELS / count), 2048));
  return (file, opaque) => decodeImage(file, { size, opaque, raw: true });
}
