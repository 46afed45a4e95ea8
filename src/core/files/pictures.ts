// Decodes the pictures that users bring for sprites, brushes and backdrops.
import { refusal, type UserFile } from './file.ts';
import { brightness, GREY_SIDE, type GreyImage, type Sprite } from './forms.ts';
import { decodeImage, fittedTo, noLargerThan } from './image.ts';

/** As in wgsl/emitters/draw.wgsl. */
const SPRITE_SIDE = 256;
const LONGEST_BACKDROP = 4096;
/** Brightness this close to the background's, as a share of the contrast, is its noise. */
const NOISE = 0.08;
const DARK = 64;
/** No channel of a dark icon is brighter. */
const DARK_ICON = 110;

/** The median brightness of the outermost pixels. */
function backgroundOf(levels: Float32Array, width: number): number {
  const border = levels.filter((_, at) => at < width || at >= levels.length - width || (at + 1) % width < 2);
  return border.sort()[border.length >> 1] ?? 0;
}

/** Makes an opaque picture white, and as opaque as it differs from its background, be that dark or light. */
function keyOut({ data, width }: ImageData, file: UserFile): void {
  const levels = new Float32Array(data.length / 4).map((_, at) =>
    brightness(data[4 * at] as number, data[4 * at + 1] as number, data[4 * at + 2] as number),
  );
  const background = backgroundOf(levels, width);
  const gaps = levels.map((level) => (background > 128 ? background - level : level - background));
  const contrast = gaps.reduce((most, gap) => Math.max(most, gap), 0);
  if (contrast < 8) {
    throw refusal(
      file,
      'shows no shape. Use one that is dark on white, white on black, or has transparency.',
    );
  }
  for (const [at, gap] of gaps.entries())
    data.set([255, 255, 255, (255 * (gap / contrast - NOISE)) / (1 - NOISE)], 4 * at);
}

/** Whether next to all that shows of it is dark. Then only its shape is meant. */
function isDarkIcon({ data }: ImageData): boolean {
  let [shown, light] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    const [red = 0, green = 0, blue = 0, alpha = 0] = data.subarray(at, at + 4);
    shown += alpha;
    if (Math.max(red, green, blue) > DARK_ICON) light += alpha;
  }
  return light < 0.05 * shown;
}

/** A square with the picture in its middle, premultiplied in linear light so that filtering leaves no fringe. */
export async function decodeSprite(file: UserFile): Promise<Sprite> {
  const image = await decodeImage(file, { size: fittedTo(SPRITE_SIDE) });
  const { data, width, height } = image;
  if (data.every((value, at) => at % 4 < 3 || value > 250)) keyOut(image, file);
  else if (isDarkIcon(image)) for (let at = 0; at < data.length; at += 4) data.fill(255, at, at + 3);

  const sprite = new ImageData(SPRITE_SIDE, SPRITE_SIDE);
  const corner = ((SPRITE_SIDE - height) >> 1) * SPRITE_SIDE + ((SPRITE_SIDE - width) >> 1);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [red = 0, green = 0, blue = 0, alpha = 0] = data.subarray(4 * pixel, 4 * pixel + 4);
    const dimming = (alpha / 255) ** (1 / 2.2);
    const at = corner + Math.floor(pixel / width) * SPRITE_SIDE + (pixel % width);
    sprite.data.set([red * dimming, green * dimming, blue * dimming, alpha], 4 * at);
  }
  return Object.assign(sprite, { filled: [width / SPRITE_SIDE, height / SPRITE_SIDE] as const });
}

export const decodeBackdrop = (file: UserFile): Promise<ImageData> =>
  decodeImage(file, { size: noLargerThan(LONGEST_BACKDROP) });

/** Stretched to a small square. A dark shape on nothing, as most icons are, presses by its opacity instead. */
export async function decodeBrush(file: UserFile): Promise<GreyImage> {
  const side = GREY_SIDE;
  const { data } = await decodeImage(file, { size: () => [side, side], raw: true });
  const channel = (at: number, index: number): number => data[4 * at + index] ?? 0;
  const opacity = new Uint8Array(side * side).map((_, at) => channel(at, 3));
  const values = opacity.map((alpha, at) =>
    Math.round((brightness(channel(at, 0), channel(at, 1), channel(at, 2)) * alpha) / 255),
  );
  return { side, values: opacity.includes(0) && values.every((value) => value < DARK) ? opacity : values };
}
