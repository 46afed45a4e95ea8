// Lays the user's images and emoji out in one picture.
import { messageOf, SnowError } from '../core/error.ts';
import { fetchFile } from '../core/files/fetching.ts';
import { cssOf, type Rgba } from './colors.ts';
import type { FlakeImage } from './options.ts';
import type { Atlas } from './renderer.ts';

/** The side of a cell, in pixels. */
const CELL = 128;
/** In pixels. It keeps neighbours apart in the coarser mip levels. */
const BORDER = 4;
const CELLS = 16;
/** One emoji or symbol: a flag, or a sign with its modifiers and all that is joined to it. */
const EMOJI =
  /\p{RI}\p{RI}|(?:[\p{So}\p{Extended_Pictographic}]|[#*\d](?=\uFE0F))(?:[\p{M}\p{Emoji_Modifier}\u{E0020}-\u{E007F}]|\u200D.)*/gu;

/** A string is an emoji. */
type Drawable = Exclude<FlakeImage, URL | Blob>;

export interface Pictures {
  /** A symbol with no colours of its own takes this one. */
  atlasIn(color: Rgba): Atlas;
}

function squareContext(side: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width: side, height: side });
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) throw new SnowError('unsupported', 'This browser has no 2D canvas to draw images with.');
  return context;
}

/** An image from another origin is drawn without complaint, and only fails when it is read. */
function isReadable(image: CanvasImageSource): boolean {
  const context = squareContext(1);
  context.drawImage(image, 0, 0);
  try {
    return Boolean(context.getImageData(0, 0, 1, 1));
  } catch {
    return false;
  }
}

async function imageAt(src: string): Promise<HTMLImageElement> {
  const image = Object.assign(new Image(), { crossOrigin: 'anonymous', src });
  await image.decode();
  return image;
}

async function imageIn(blob: Blob): Promise<HTMLImageElement> {
  const src = URL.createObjectURL(blob);
  return imageAt(src)
    .catch(() => Promise.reject(new Error('it is not an image that this browser can decode')))
    .finally(() => URL.revokeObjectURL(src));
}

/** A page may allow images from a server that it may not fetch from, so fetching comes second. */
const fetched = (url: string): Promise<HTMLImageElement> =>
  imageAt(url).catch(async () => imageIn(await (await fetchFile(url)).blob()));

async function decoded(image: FlakeImage): Promise<Drawable[]> {
  if (typeof image === 'string' && image && !image.replace(EMOJI, '').trim()) return image.match(EMOJI) ?? [];
  if (typeof image === 'string' || 'href' in image) return [await fetched(String(image))];
  if ('arrayBuffer' in image) return [await imageIn(image)];
  if (!('decode' in image)) {
    if (isReadable(image)) return [image];
    throw new Error(
      'it holds pixels from another origin, which were loaded without the attribute crossorigin',
    );
  }
  // An image with `loading="lazy"` that is not on the page never loads, so `decode` would never settle.
  const loaded =
    (image.complete || image.loading !== 'lazy') &&
    (await image.decode().then(
      () => true,
      () => false,
    ));
  return [loaded && isReadable(image) ? image : await fetched(image.currentSrc || image.src)];
}

/** Draws a picture centred on the origin, as large as fits a cell. */
function draw(context: CanvasRenderingContext2D, picture: Drawable): void {
  const room = CELL - 2 * BORDER;
  if (typeof picture !== 'string') {
    const [width, height] = [picture.width || room, picture.height || room];
    const fit = room / Math.max(width, height);
    context.drawImage(picture, (-width * fit) / 2, (-height * fit) / 2, width * fit, height * fit);
    return;
  }
  const ink = context.measureText(picture);
  const [left, right, up, down] = [
    ink.actualBoundingBoxLeft,
    ink.actualBoundingBoxRight,
    ink.actualBoundingBoxAscent,
    ink.actualBoundingBoxDescent,
  ];
  const fit = room / Math.max(left + right, up + down, 1);
  context.scale(fit, fit);
  context.fillText(picture, (left - right) / 2, (up - down) / 2);
}

function atlasOf(pictures: Drawable[], color: Rgba): Atlas {
  const context = squareContext(4 * CELL);
  Object.assign(context, { font: '100px sans-serif', fillStyle: cssOf(color) });
  for (const [cell, picture] of pictures.entries()) {
    context.setTransform(1, 0, 0, 1, ((cell % 4) + 0.5) * CELL, ((cell >> 2) + 0.5) * CELL);
    draw(context, picture);
  }
  return { canvas: context.canvas, count: pictures.length };
}

export async function picturesOf(images: readonly FlakeImage[]): Promise<Pictures> {
  const all = images.map((image, index) =>
    decoded(image).catch((cause) => {
      throw new SnowError('invalid-file', `images[${index}] could not be read: ${messageOf(cause)}.`, {
        cause,
      });
    }),
  );
  const pictures = (await Promise.all(all)).flat();
  if (pictures.length > CELLS)
    throw new SnowError(
      'invalid-option',
      `images must hold up to ${CELLS} pictures and emoji, not ${pictures.length}.`,
    );
  // They are copied, since the user may close a bitmap or draw on a canvas once `set` has returned.
  const kept = pictures.map((picture) => {
    if (typeof picture === 'string') return picture;
    const context = Object.assign(squareContext(CELL - 2 * BORDER), { imageSmoothingQuality: 'high' });
    context.translate(CELL / 2 - BORDER, CELL / 2 - BORDER);
    draw(context, picture);
    return context.canvas;
  });
  let latest: { color: string; atlas: Atlas } | undefined;
  return {
    atlasIn(color) {
      if (latest?.color !== String(color)) latest = { color: String(color), atlas: atlasOf(kept, color) };
      return latest.atlas;
    },
  };
}
