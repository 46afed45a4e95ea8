import { inSlices, type Pace } from '../pacing.ts';
import { orDamaged, type UserFile } from './file.ts';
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
async function recolour(file: UserFile, { data, width, height }: ImageData, pace: Pace): Promise<void> {
  const whole = await orDamaged(file, 'PNG', () => decodePng(file, pace));
  await inSlices(width * height, pace, (from, to) => {
    for (let pixel = from; pixel < to; pixel++) {
      if ((data[4 * pixel + 3] as number) >= FAINT) continue;
      const x = Math.floor((((pixel % width) + 0.5) * whole.width) / width);
      const y = Math.floor(((Math.floor(pixel / width) + 0.5) * whole.height) / height);
      for (const channel of [0, 1, 2] as const)
        data[4 * pixel + channel] = whole.channel(y * whole.width + x, channel);
    }
  });
}

function hasAlpha({ data }: ImageData, under = 255): boolean {
  for (let at = 3; at < data.length; at += 4) if ((data[at] as number) < under) return true;
  return false;
}

/** Returns what decodes each of a model's `count` textures, as large as its share allows. Its alpha is then all or none. */
export function textureDecoder(
  model: UserFile,
  count: number,
  pace: Pace,
): (file: UserFile, holes?: Holes) => Promise<ImageData> {
  checkLimit(model.name, count, LIMITS.textures, 'colour textures');
  const size = noLargerThan(Math.min(Math.sqrt(TEXTURE_PIXELS / count), 2048));
  return async (file, holes) => {
    const image = await decodeImage(file, { size, raw: true, pace });
    const { data, width, height } = image;
    if (kindOf(file) === 'png' && hasAlpha(image, FAINT)) await recolour(file, image, pace);
    const mask = holes?.mask
      ? await decodeImage(holes.mask, { size: () => [width, height], raw: true, pace })
      : image;
    const offset = holes?.mask && !hasAlpha(mask) && holes.mask !== file ? 1 : 3;
    const least = 255 * (holes?.cutoff ?? 0);
    for (let at = 0; at < data.length; at += 4)
      data[at + 3] = (mask.data[at + offset] as number) < least ? 0 : 255;
    return image;
  };
}
