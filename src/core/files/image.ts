import { SnowError } from '../error.ts';
import type { Vec2 } from '../math.ts';

/** A square of brightness, row by row, with transparency counted as black. */
export interface GreyImage {
  side: number;
  values: Uint8Array<ArrayBuffer>;
}

export const GREY_SIDE = 64;

/** Decodes any image that the browser can. */
export async function decodeBitmap(
  bytes: Uint8Array<ArrayBuffer>,
  name: string,
  options?: ImageBitmapOptions,
): Promise<ImageBitmap> {
  try {
    return await createImageBitmap(new Blob([bytes]), options);
  } catch (cause) {
    throw new SnowError(
      'invalid-file',
      `${name} is not an image that can be read. Use a PNG, JPEG or WebP.`,
      { cause },
    );
  }
}

/** Stretches a bitmap to a size, and closes it. Without `alpha` it is laid on black. */
export function pixelsOf(bitmap: ImageBitmap, [width, height]: Vec2, alpha = true): ImageData {
  const context = new OffscreenCanvas(width, height).getContext('2d', { alpha, willReadFrequently: true });
  if (!context) throw new SnowError('unsupported', 'This browser has no 2D canvas to decode images with.');
  context.imageSmoothingQuality = 'high';
  context.drawImage(bitmap, 0, 0, width, height);
  bitmap.close();
  return context.getImageData(0, 0, width, height);
}

/** An image stretched to a small square. */
export async function decodeGreyImage(bytes: Uint8Array<ArrayBuffer>, name: string): Promise<GreyImage> {
  const side = GREY_SIDE;
  const pixels = pixelsOf(
    await decodeBitmap(bytes, name, { colorSpaceConversion: 'none' }),
    [side, side],
    false,
  ).data;
  const channel = (at: number, index: number): number => pixels[4 * at + index] ?? 0;
  const values = new Uint8Array(side * side).map((_, at) =>
    Math.round(brightness(channel(at, 0), channel(at, 1), channel(at, 2))),
  );
  return { side, values };
}

export function brightness(red: number, green: number, blue: number): number {
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
