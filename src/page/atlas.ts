// Lays the user's images and emoji out in one picture.
import { messageOf, SnowError } from '../core/error.ts';
import { fetchFile } from '../core/files/fetching.ts';
import { cssOf, type Rgba } from './colors.ts';
import type { FlakeImage } from './options.ts';
import type { Atlas } from './renderer.ts';

/** In pixels. The border keeps neighbours apart in the coarser mip levels. */
const CELL = 128;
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

function penOf(side: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width: side, height: side });
  const pen = canvas.getContext('2d', { willReadFrequently: true });
  if (!pen) throw new SnowError('unsupported', 'This browser has no 2D canvas to draw images with.');
  return pen;
}

/** An image from another origin is drawn without complaint, and only fails when it is read. */
function isReadable(image: CanvasImageSource): boolean {
  const pen = penOf(1);
  pen.drawImage(image, 0, 0);
  try {
    return Boolean(pen.getImageData(0, 0, 1, 1));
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
  // One that is to load lazily, and is not on the page, never would.
  const loaded =
    (image.complete || image.loading !== 'lazy') &&
    (await image.decode().then(
      () => true,
      () => false,
    ));
  return [loaded && isReadable(image) ? image : await fetched(image.currentSrc || image.src)];
}

/** Draws it about the origin, as large as fits a cell. */
function draw(pen: CanvasRenderingContext2D, picture: Drawable): void {
  const room = CELL - 2 * BORDER;
  if (typeof picture !== 'string') {
    const [width, height] = [picture.width || room, picture.height || room];
    const fit = room / Math.max(width, height);
    pen.drawImage(picture, (-width * fit) / 2, (-height * fit) / 2, width * fit, height * fit);
    return;
  }
  const ink = pen.measureText(picture);
  const [left, right, up, down] = [
    ink.actualBoundingBoxLeft,
    ink.actualBoundingBoxRight,
    ink.actualBoundingBoxAscent,
    ink.actualBoundingBoxDescent,
  ];
  const fit = room / Math.max(left + right, up + down, 1);
  pen.scale(fit, fit);
  pen.fillText(picture, (left - right) / 2, (up - down) / 2);
}

function atlasOf(pictures: Drawable[], color: Rgba): Atlas {
  const pen = penOf(4 * CELL);
  Object.assign(pen, { font: '100px sans-serif', fillStyle: cssOf(color) });
  for (const [cell, picture] of pictures.entries()) {
    pen.setTransform(1, 0, 0, 1, ((cell % 4) + 0.5) * CELL, ((cell >> 2) + 0.5) * CELL);
    draw(pen, picture);
  }
  return { canvas: pen.canvas, count: pictures.length };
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
  // A bitmap may be closed, and a canvas drawn on, once `set` has returned.
  const kept = pictures.map((picture) => {
    if (typeof picture === 'string') return picture;
    const pen = Object.assign(penOf(CELL - 2 * BORDER), { imageSmoothingQuality: 'high' });
    pen.translate(CELL / 2 - BORDER, CELL / 2 - BORDER);
    draw(pen, picture);
    return pen.canvas;
  });
  let latest: { color: string; atlas: Atlas } | undefined;
  return {
    atlasIn(color) {
      if (latest?.color !== String(color)) latest = { color: String(color), atlas: atlasOf(kept, color) };
      return latest.atlas;
    },
  };
}
