// Lays the user's images out in one picture.
import { messageOf, SnowError } from '../core/error.ts';
import type { FlakeImage } from './options.ts';
import type { Atlas } from './renderer.ts';

/** In pixels. The border keeps neighbours apart in the coarser mip levels. */
const CELL = 128;
const BORDER = 4;

async function decoded(image: FlakeImage): Promise<Exclude<FlakeImage, string | URL | Blob>> {
  if (image instanceof HTMLImageElement) await image.decode();
  if (!(typeof image === 'string' || image instanceof URL || image instanceof Blob)) return image;
  const src = image instanceof Blob ? URL.createObjectURL(image) : String(image);
  const element = Object.assign(new Image(), { crossOrigin: 'anonymous', src });
  await element.decode().finally(() => image instanceof Blob && URL.revokeObjectURL(src));
  return element;
}

export async function atlasOf(images: readonly FlakeImage[]): Promise<Atlas> {
  const canvas = Object.assign(document.createElement('canvas'), { width: 4 * CELL, height: 4 * CELL });
  const pen = canvas.getContext('2d', { willReadFrequently: true });
  if (!pen) throw new SnowError('unsupported', 'This browser has no 2D canvas to draw images with.');
  pen.imageSmoothingQuality = 'high';
  const drawn = images.map(async (source, cell) => {
    try {
      const image = await decoded(source);
      const fit = (CELL - 2 * BORDER) / Math.max(image.width, image.height);
      const [width, height] = [image.width * fit, image.height * fit];
      pen.drawImage(
        image,
        ((cell % 4) + 0.5) * CELL - width / 2,
        ((cell >> 2) + 0.5) * CELL - height / 2,
        width,
        height,
      );
      // An image from another origin is drawn without complaint, and only fails when it is read.
      pen.getImageData(0, 0, 1, 1);
    } catch (cause) {
      const advice = 'Check that it exists, and that an image from another origin is served with CORS.';
      throw new SnowError(
        'invalid-file',
        `images[${cell}] could not be read (${messageOf(cause)}). ${advice}`,
        { cause },
      );
    }
  });
  await Promise.all(drawn);
  return { canvas, count: images.length };
}
