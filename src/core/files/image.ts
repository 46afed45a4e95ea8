// Decodes images with the browser's own codecs.
import { imageMeta } from 'image-meta';
import { SnowError } from '../error.ts';
import type { Vec2 } from '../math.ts';
import { createPace, inSlices, type Pace } from '../pacing.ts';
import { orDamaged, refusal, type UserFile } from './file.ts';
import { IMAGE_KINDS, kindOf, notA } from './kind.ts';
import { checkImageSize } from './limits.ts';

interface Decoding {
  /** The pixels wanted, given those of the image, upright. */
  size(own: Vec2): Vec2;
  /** True to lay it on black. */
  opaque?: boolean;
  /** True for data, to which no colour profile applies. */
  raw?: boolean;
  longestSide?: number;
  pace?: Pace;
}

/** A drawing has no pixels of its own, and counts as this large. */
const DRAWING_SIDE = 2048;
/** An image of more pixels is drawn in bands of so many, which overlap by up to so many rows. */
const BAND_PIXELS = 2 ** 20;
const MOST_OVERLAP = 16;

function scaled([width, height]: Vec2, factor: number): Vec2 {
  return [Math.max(Math.round(width * factor), 1), Math.max(Math.round(height * factor), 1)];
}

/** Sizes that keep an image's shape: with its longer side just so long, or at most so long. */
export const fittedTo =
  (side: number) =>
  (own: Vec2): Vec2 =>
    scaled(own, side / Math.max(...own));
export const noLargerThan =
  (side: number) =>
  (own: Vec2): Vec2 =>
    scaled(own, Math.min(side / Math.max(...own), 1));

/** As an image, an SVG runs no script and fetches nothing. */
async function openDrawing({ bytes, name }: UserFile): Promise<HTMLImageElement> {
  if (typeof Image === 'undefined')
    throw new SnowError('unsupported', `${name} is an SVG, which a worker cannot draw. Use a PNG.`);
  const image = Object.assign(new Image(), {
    src: URL.createObjectURL(new Blob([bytes], { type: 'image/svg+xml' })),
  });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return image;
}

function openBitmap({ bytes, name }: UserFile, { raw, longestSide }: Decoding): Promise<ImageBitmap> {
  const { width = 0, height = 0 } = imageMeta(bytes);
  checkImageSize(name, width, height, longestSide);
  return createImageBitmap(new Blob([bytes]), { colorSpaceConversion: raw ? 'none' : 'default' });
}

function penOf([width, height]: Vec2): OffscreenCanvasRenderingContext2D {
  const pen = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!pen) throw new SnowError('unsupported', 'This browser has no 2D canvas to decode images with.');
  pen.imageSmoothingQuality = 'high';
  return pen;
}

/** An image drawn across a picture of some size, with a top and a height there. */
function drawn(image: CanvasImageSource, size: Vec2, [top, height]: Vec2, { opaque }: Decoding): ImageData {
  const pen = penOf(size);
  if (opaque) pen.fillRect(0, 0, ...size);
  pen.drawImage(image, 0, top, size[0], height);
  return pen.getImageData(0, 0, ...size);
}

/** Each band is cut out before it is scaled, or the browser would scale the whole image for it. */
async function drawnInBands(
  image: ImageBitmap | HTMLImageElement,
  [width, height]: Vec2,
  decoding: Decoding,
): Promise<ImageData> {
  const result = new ImageData(width, height);
  const ratio = image.height / height;
  const overlap = ratio === 1 ? 0 : Math.min(Math.ceil(2 * ratio), MOST_OVERLAP);
  const drawBand = (from: number, to: number): void => {
    const first = Math.max(Math.floor(from * ratio) - overlap, 0);
    const rows = Math.min(Math.ceil(to * ratio) + overlap, image.height) - first;
    const band = penOf([image.width, rows]);
    band.drawImage(image, 0, -first);
    const { data } = drawn(band.canvas, [width, to - from], [first / ratio - from, rows / ratio], decoding);
    result.data.set(data, 4 * width * from);
  };
  await inSlices(
    height,
    decoding.pace ?? createPace(),
    drawBand,
    Math.ceil(BAND_PIXELS / image.width / ratio),
  );
  return result;
}

export async function decodeImage(file: UserFile, decoding: Decoding): Promise<ImageData> {
  const kind = kindOf(file);
  if (!IMAGE_KINDS.includes(kind))
    throw refusal(file, notA('an image', file, 'Use a PNG, JPEG, WebP or SVG.'));
  return orDamaged(file, kind === 'svg' ? 'SVG' : 'image', async () => {
    const image = await (kind === 'svg' ? openDrawing(file) : openBitmap(file, decoding));
    const own: Vec2 = [image.width || 1, image.height || 1];
    const [width, height] = decoding.size(kind === 'svg' ? fittedTo(DRAWING_SIDE)(own) : own);
    const isSmall = kind === 'svg' || own[0] * own[1] <= BAND_PIXELS;
    try {
      return isSmall
        ? drawn(image, [width, height], [0, height], decoding)
        : await drawnInBands(image, [width, height], decoding);
    } finally {
      if ('close' in image) image.close();
    }
  });
}
