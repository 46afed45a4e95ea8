// Decodes the pictures that users bring for sprites and backdrops.
import { SnowError } from '../error.ts';
import { brightness, decodeBitmap, pixelsOf } from './image.ts';

/** As in wgsl/emitters/draw.wgsl. */
const SPRITE_SIDE = 256;
const LONGEST_BACKDROP = 4096;
/** Brightness this close to the background's, as a share of the contrast, is its noise. */
const NOISE = 0.08;

/** The median brightness of the outermost pixels. */
function backgroundOf(levels: Float32Array, width: number): number {
  const border = levels.filter((_, at) => at < width || at >= levels.length - width || (at + 1) % width < 2);
  return border.sort()[border.length >> 1] ?? 0;
}

/** Makes an opaque picture white, and as opaque as it differs from its background, be that dark or light. */
function keyOut({ data, width }: ImageData, name: string): void {
  const levels = new Float32Array(data.length / 4).map((_, at) =>
    brightness(data[4 * at] as number, data[4 * at + 1] as number, data[4 * at + 2] as number),
  );
  const background = backgroundOf(levels, width);
  const gaps = levels.map((level) => (background > 128 ? background - level : level - background));
  const contrast = gaps.reduce((most, gap) => Math.max(most, gap), 0);
  if (contrast < 8) {
    throw new SnowError(
      'invalid-file',
      `${name} shows no shape. Use one that is dark on white, white on black, or has transparency.`,
    );
  }
  for (const [at, gap] of gaps.entries())
    data.set([255, 255, 255, (255 * (gap / contrast - NOISE)) / (1 - NOISE)], 4 * at);
}

const fitted = ({ width, height }: ImageBitmap, factor: number): [number, number] => [
  Math.max(Math.round(width * factor), 1),
  Math.max(Math.round(height * factor), 1),
];

/** A square with the picture in its middle, premultiplied in linear light so that filtering leaves no fringe. */
export async function decodeSprite(bytes: Uint8Array<ArrayBuffer>, name: string): Promise<ImageData> {
  const bitmap = await decodeBitmap(bytes, name);
  const image = pixelsOf(bitmap, fitted(bitmap, SPRITE_SIDE / Math.max(bitmap.width, bitmap.height)));
  const { data, width, height } = image;
  if (data.every((value, at) => at % 4 < 3 || value > 250)) keyOut(image, name);

  const sprite = new ImageData(SPRITE_SIDE, SPRITE_SIDE);
  const corner = ((SPRITE_SIDE - height) >> 1) * SPRITE_SIDE + ((SPRITE_SIDE - width) >> 1);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [red = 0, green = 0, blue = 0, alpha = 0] = data.subarray(4 * pixel, 4 * pixel + 4);
    const dimming = (alpha / 255) ** (1 / 2.2);
    const at = corner + Math.floor(pixel / width) * SPRITE_SIDE + (pixel % width);
    sprite.data.set([red * dimming, green * dimming, blue * dimming, alpha], 4 * at);
  }
  return sprite;
}

export async function decodeBackdrop(bytes: Uint8Array<ArrayBuffer>, name: string): Promise<ImageData> {
  const bitmap = await decodeBitmap(bytes, name);
  return pixelsOf(
    bitmap,
    fitted(bitmap, Math.min(LONGEST_BACKDROP / Math.max(bitmap.width, bitmap.height), 1)),
  );
}
