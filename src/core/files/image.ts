import { SnowError } from '../error.ts';

/** A square of brightness, row by row, with transparency counted as black. */
export interface GreyImage {
  side: number;
  values: Uint8Array<ArrayBuffer>;
}

export const GREY_SIDE = 64;

/** Decodes any image that the browser can, stretched to a small square. */
export async function decodeGreyImage(bytes: Uint8Array<ArrayBuffer>, name: string): Promise<GreyImage> {
  const side = GREY_SIDE;
  let bitmap: ImageBitmap;
  try {
    const options = {
      resizeWidth: side,
      resizeHeight: side,
      resizeQuality: 'high',
      colorSpaceConversion: 'none',
    } as const;
    bitmap = await createImageBitmap(new Blob([bytes]), options);
  } catch (cause) {
    throw new SnowError(
      'invalid-file',
      `${name} is not an image that can be read. Use a PNG, JPEG or WebP.`,
      { cause },
    );
  }
  const context = new OffscreenCanvas(side, side).getContext('2d', {
    alpha: false,
    willReadFrequently: true,
  });
  context?.drawImage(bitmap, 0, 0);
  bitmap.close();
  const pixels = context?.getImageData(0, 0, side, side).data ?? [];
  const channel = (at: number, index: number): number => pixels[4 * at + index] ?? 0;
  const values = new Uint8Array(side * side).map((_, at) =>
    Math.round(brightness(channel(at, 0), channel(at, 1), channel(at, 2))),
  );
  return { side, values };
}

export function brightness(red: number, green: number, blue: number): number {
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
