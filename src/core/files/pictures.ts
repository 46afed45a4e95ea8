// Decodes the pictures that users bring for sprites, brushes and backdrops.
import type { Vec2 } from '../math.ts';
import { refusal, type UserFile } from './file.ts';
import { brightness, GREY_SIDE, type GreyImage, premultiplied, type Sprite } from './forms.ts';
import { decodeImage, fittedTo, noLargerThan } from './image.ts';

/** In pixels. */
const SPRITE_SIDE = 256;
const LONGEST_SHEET = 1024;
const LONGEST_BACKDROP = 4096;
/** Brightness this close to the background's, as a share of the contrast, is its noise. */
const NOISE = 0.08;
/** No channel of a dark icon is brighter. This and the levels below are out of 255. */
const DARK_ICON = 110;
/** A brush with transparency is a dark shape if all of it is under this. */
const DARK_BRUSH = 64;
const MIDDLE_GREY = 128;
/** A picture that differs less from its background shows no shape. */
const LEAST_CONTRAST = 8;
/** An alpha above this counts as opaque. */
const NEARLY_OPAQUE = 250;
/** A dark icon may have light pixels in this share of what shows of it. */
const MOST_LIGHT_SHARE = 0.05;

/** The median brightness of the outermost pixels. */
function backgroundOf(levels: Float32Array, width: number): number {
  const border = [...levels.subarray(0, width), ...levels.subarray(-width)];
  for (let at = width; at < levels.length - width; at += width)
    border.push(levels[at] as number, levels[at + width - 1] as number);
  return border.sort((a, b) => a - b)[border.length >> 1] ?? 0;
}

/** Luma key: sets each pixel's alpha by how much its brightness differs from the background's, be that dark or light. */
function keyOut({ data, width }: ImageData, file: UserFile): void {
  const levels = new Float32Array(data.length / 4);
  for (let at = 0; at < levels.length; at++)
    levels[at] = brightness(data[4 * at] as number, data[4 * at + 1] as number, data[4 * at + 2] as number);
  const background = backgroundOf(levels, width);
  const contrastSign = background > MIDDLE_GREY ? -1 : 1;
  let contrast = 0;
  for (const level of levels) contrast = Math.max(contrast, contrastSign * (level - background));
  if (contrast < LEAST_CONTRAST)
    throw refusal(
      file,
      'shows no shape. Use one that is dark on white, white on black, or has transparency.',
    );
  for (let at = 0; at < levels.length; at++) {
    const share = (contrastSign * ((levels[at] as number) - background)) / contrast;
    data[4 * at + 3] = (255 * (share - NOISE)) / (1 - NOISE);
    if (share <= NOISE) continue;
    // What the colour would be without the background that shows through it.
    for (let channel = 4 * at; channel < 4 * at + 3; channel++)
      data[channel] = background + ((data[channel] as number) - background) / share;
  }
}

function isOpaque({ data }: ImageData): boolean {
  for (let at = 3; at < data.length; at += 4) if ((data[at] as number) <= NEARLY_OPAQUE) return false;
  return true;
}

/** Whether nearly all of its visible pixels are dark. Then only its shape is used, and not its colour. */
function isDarkIcon({ data }: ImageData): boolean {
  let [shown, light] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    const [red = 0, green = 0, blue = 0, alpha = 0] = data.subarray(at, at + 4);
    shown += alpha;
    if (Math.max(red, green, blue) > DARK_ICON) light += alpha;
  }
  return light < MOST_LIGHT_SHARE * shown;
}

function inMiddleOfSquare({ data, width, height }: ImageData): ImageData {
  const square = new ImageData(SPRITE_SIDE, SPRITE_SIDE);
  const corner = ((SPRITE_SIDE - height) >> 1) * SPRITE_SIDE + ((SPRITE_SIDE - width) >> 1);
  for (let row = 0; row < height; row++)
    square.data.set(data.subarray(4 * row * width, 4 * (row + 1) * width), 4 * (corner + row * SPRITE_SIDE));
  return square;
}

export async function decodeSprite(file: UserFile): Promise<Sprite> {
  let isScaled = false;
  const size = (own: Vec2): Vec2 => {
    isScaled = Math.max(...own) > LONGEST_SHEET;
    return noLargerThan(LONGEST_SHEET)(own);
  };
  const colored = await decodeImage(file, { size });
  const isKeyed = isOpaque(colored);
  if (isKeyed) keyOut(colored, file);

  const small = await decodeImage(file, { size: fittedTo(SPRITE_SIDE) });
  if (isKeyed) keyOut(small, file);
  // A picture that is only a shape is made white.
  if (isKeyed || isDarkIcon(small))
    for (let at = 0; at < small.data.length; at += 4) small.data.fill(255, at, at + 3);
  return { square: premultiplied(inMiddleOfSquare(small)), colored, isScaled };
}

export const decodeBackdrop = (file: UserFile): Promise<ImageData> =>
  decodeImage(file, { size: noLargerThan(LONGEST_BACKDROP) });

/** Stretched to a small square. It presses by its brightness, but a dark shape on transparency, as most icons are, by its opacity. */
export async function decodeBrush(file: UserFile): Promise<GreyImage> {
  const side = GREY_SIDE;
  const { data } = await decodeImage(file, { size: () => [side, side], raw: true });
  const channel = (at: number, index: number): number => data[4 * at + index] ?? 0;
  const opacity = new Uint8Array(side * side).map((_, at) => channel(at, 3));
  const values = opacity.map((alpha, at) =>
    Math.round((brightness(channel(at, 0), channel(at, 1), channel(at, 2)) * alpha) / 255),
  );
  const isDarkShape = opacity.includes(0) && values.every((value) => value < DARK_BRUSH);
  return { side, values: isDarkShape ? opacity : values };
}
