import { orDamaged, UNPACED, type UserFile } from './file.ts';
import { decodeImage, noLargerThan } from './image.ts';
import { kindOf } from './kind.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { decodePng } from './png.ts';

/** The pixels that all of a model's textures share: four of the largest size. */
const TEXTURE_PIXELS = 4 * 2048 ** 2;
/** A canvas keeps too little of the colour of a pixel that is less opaque than this. */
const FAINT = 64;

/** Where a material has holes: where an alpha is under a share. A `mask` has its own, or failing that its brightness. */
interface Holes {
  cutoff: number;
  mask?: UserFile;
}

/** Clear pixels of a PNG have colours too, which an opaque material shows. */
async function recolour(file: UserFile, { data, width, height }: ImageData): Promise<void> {
  const whole = await orDamaged(file, 'PNG', () => decodePng(file, UNPACED));
  for (let pixel = 0; pixel < width * height; pixel++) {
    if ((data[4 * pixel + 3] as number) >= FAINT) continue;
    const x = Math.floor((((pixel % width) + 0.5) * whole.width) / width);
    const y = Math.floor(((Math.floor(pixel / width) + 0.5) * whole.height) / height);
    for (const channel of [0, 1, 2] as const)
      data[4 * pixel + channel] = whole.channel(y * whole.width + x, channel);
  }
}

const hasAlpha = ({ data }: ImageData, under = 255): boolean =>
  data.some((value, at) => at % 4 === 3 && value < under);

/** Returns what decodes each of a model's `count` textures, as large as its share allows. Its alpha is then all or none. */
export function textureDecoder(
  model: UserFile,
  count: number,
): (file: UserFile, holes?: Holes) => Promise<ImageData> {
  checkLimit(model.name, count, LIMITS.textures, 'colour textures');
  const size = noLargerThan(Math.min(Math.sqrt(TEXTURE_PIXELS / count), 2048));
  return async (file, holes) => {
    const image = await decodeImage(file, { size, raw: true });
    const { data, width, height } = image;
    if (kindOf(file) === 'png' && hasAlpha(image, FAINT)) await recolour(file, image);
    const mask = holes?.mask
      ? await decodeImage(holes.mask, { size: () => [width, height], raw: true })
      : image;
    const offset = holes?.mask && !hasAlpha(mask) && holes.mask !== file ? 1 : 3;
    const least = 255 * (holes?.cutoff ?? 0);
    for (let at = 0; at < data.length; at += 4)
      data[at + 3] = (mask.data[at + offset] as number) < least ? 0 : 255;
    return image;
  };
}
