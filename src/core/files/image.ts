// Decodes images with the browser's own codecs.
import { imageMeta } from 'image-meta';
import { SnowError } from '../error.ts';
import type { Vec2 } from '../math.ts';
import { createPace, inSlices, type Pace } from '../pacing.ts';
import { orDamaged, refusal, type UserFile } from './file.ts';
import { IMAGE_KINDS, kindOf, notA } from './kind.ts';
import { checkImageSize } from './limits.ts';

interface DecodeOptions {
  /** The size to decode to, given the image's own size once it is upright. */
  size(own: Vec2): Vec2;
  /** True to composite it over black. */
  opaque?: boolean;
  /** True for data, to which no colour profile applies. */
  raw?: boolean;
  /** An image with a longer side is refused. In pixels. */
  longestSide?: number;
  pace?: Pace;
}

/** An SVG has no pixels of its own, and counts as so many along its longer side. */
const SVG_SIDE = 2048;
/** An image of more pixels is drawn in bands of so many, so that the page can go on between them. */
const BAND_PIXELS = 2 ** 20;
/** Bands overlap by up to so many rows, for the scaling filter to read. */
const MOST_OVERLAP = 16;

function scaled([width, height]: Vec2, factor: number): Vec2 {
  return [Math.max(Math.round(width * factor), 1), Math.max(Math.round(height * factor), 1)];
}

/** A `size` option that keeps the aspect ratio, and makes the longer side just so long. */
export const fittedTo =
  (side: number) =>
  (own: Vec2): Vec2 =>
    scaled(own, side / Math.max(...own));

/** As `fittedTo`, but it never scales up. */
export const noLargerThan =
  (side: number) =>
  (own: Vec2): Vec2 =>
    scaled(own, Math.min(side / Math.max(...own), 1));

/** As an image, an SVG runs no script and fetches nothing. */
async function openSvg({ bytes, name }: UserFile): Promise<HTMLImageElement> {
  if (typeof Image === 'undefined')
    throw new SnowError('unsupported', `${name} is an SVG, which a worker cannot draw. Use a PNG.`);
  const image = Object.assign(new Image(), {
    src: URL.createObjectURL(new Blob([bytes], { type: 'image/svg+xml' })),
  });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return image;
}

function openBitmap({ bytes, name }: UserFile, { raw, longestSide }: DecodeOptions): Promise<ImageBitmap> {
  const { width = 0, height = 0 } = imageMeta(bytes);
  checkImageSize(name, width, height, longestSide);
  return createImageBitmap(new Blob([bytes]), { colorSpaceConversion: raw ? 'none' : 'default' });
}

function createContext([width, height]: Vec2): OffscreenCanvasRenderingContext2D {
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new SnowError('unsupported', 'This browser has no 2D canvas to decode images with.');
  context.imageSmoothingQuality = 'high';
  return context;
}

/** Draws an image over the whole width of a new canvas of `size`, from row `top` and `height` rows high, and reads the pixels back. */
function drawn(
  image: CanvasImageSource,
  size: Vec2,
  [top, height]: Vec2,
  { opaque }: DecodeOptions,
): ImageData {
  const context = createContext(size);
  if (opaque) context.fillRect(0, 0, ...size);
  context.drawImage(image, 0, top, size[0], height);
  return context.getImageData(0, 0, ...size);
}

/** Each band is cut out before it is scaled, or the browser would scale the whole image for it. */
async function drawnInBands(
  image: ImageBitmap | HTMLImageElement,
  [width, height]: Vec2,
  options: DecodeOptions,
): Promise<ImageData> {
  const result = new ImageData(width, height);
  const sourceRowsPerRow = image.height / height;
  const overlap = sourceRowsPerRow === 1 ? 0 : Math.min(Math.ceil(2 * sourceRowsPerRow), MOST_OVERLAP);
  const drawBand = (from: number, to: number): void => {
    const first = Math.max(Math.floor(from * sourceRowsPerRow) - overlap, 0);
    const rows = Math.min(Math.ceil(to * sourceRowsPerRow) + overlap, image.height) - first;
    const band = createContext([image.width, rows]);
    band.drawImage(image, 0, -first);
    const { data } = drawn(
      band.canvas,
      [width, to - from],
      [first / sourceRowsPerRow - from, rows / sourceRowsPerRow],
      options,
    );
    result.data.set(data, 4 * width * from);
  };
  await inSlices(
    height,
    options.pace ?? createPace(),
    drawBand,
    Math.ceil(BAND_PIXELS / image.width / sourceRowsPerRow),
  );
  return result;
}

export async function decodeImage(file: UserFile, options: DecodeOptions): Promise<ImageData> {
  const kind = kindOf(file);
  if (!IMAGE_KINDS.includes(kind))
    throw refusal(file, notA('an image', file, 'Use a PNG, JPEG, WebP or SVG.'));
  return orDamaged(file, kind === 'svg' ? 'SVG' : 'image', async () => {
    const image = await (kind === 'svg' ? openSvg(file) : openBitmap(file, options));
    const own: Vec2 = [image.width || 1, image.height || 1];
    const [width, height] = options.size(kind === 'svg' ? fittedTo(SVG_SIDE)(own) : own);
    const isSmall = kind === 'svg' || own[0] * own[1] <= BAND_PIXELS;
    try {
      return isSmall
        ? drawn(image, [width, height], [0, height], options)
        : await drawnInBands(image, [width, height], options);
    } finally {
      if ('close' in image) image.close();
    }
  });
}
