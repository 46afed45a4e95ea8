// Decodes the colour textures of a model, within a budget of pixels.
import { inSlices, type Pace } from '../pacing.ts';
import { orDamaged, type UserFile } from './file.ts';
import { decodeImage, noLargerThan } from './image.ts';
import { kindOf } from './kind.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { decodePng } from './png.ts';

/** In pixels. */
const LONGEST_SIDE = 2048;
/** The pixels that all of a model's textures share: four of the largest size. */
const TEXTURE_PIXELS = 4 * LONGEST_SIDE ** 2;
/** A canvas premultiplies, so it keeps too little of the colour of a pixel whose alpha is under this. */
const FAINT = 64;
/** Offsets in a pixel. */
const GREEN = 1;
const ALPHA = 3;

/** An alpha test. */
interface Holes {
  /** The material has a hole where the alpha, from 0 to 1, is under this. */
  cutoff: number;
  /** An image to take the alpha from instead. If it is opaque, its brightness serves. */
  mask?: UserFile;
}

/** Restores the colours of a PNG's faint pixels, which the canvas lost but an opaque material shows. */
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

/** Returns a decoder for a model's `count` textures, which share the budget equally. Every alpha comes out as 0 or 255. */
export function textureDecoder(
  model: UserFile,
  count: number,
  pace: Pace,
): (file: UserFile, holes?: Holes) => Promise<ImageData> {
  checkLimit(model.name, count, LIMITS.textures, 'colour textures');
  const size = noLargerThan(Math.min(Math.sqrt(TEXTURE_PIXELS / count), LONGEST_SIDE));
  return async (file, holes) => {
    const image = await decodeImage(file, { size, raw: true, pace });
    const { data, width, height } = image;
    if (kindOf(file) === 'png' && hasAlpha(image, FAINT)) await recolour(file, image, pace);
    const mask = holes?.mask
      ? await decodeImage(holes.mask, { size: () => [width, height], raw: true, pace })
      : image;
    const isGreyMask = holes?.mask && !hasAlpha(mask) && holes.mask !== file;
    const offset = isGreyMask ? GREEN : ALPHA;
    const least = 255 * (holes?.cutoff ?? 0);
    for (let at = 0; at < data.length; at += 4)
      data[at + 3] = (mask.data[at + offset] as number) < least ? 0 : 255;
    return image;
  };
}
