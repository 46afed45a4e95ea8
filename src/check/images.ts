// Measures pictures.
import { linearFromEncoded } from '../core/math.ts';

/** Left, top, width and height, in pixels. */
type Rectangle = readonly [number, number, number, number];

export const BLOCKS = { across: 4, down: 3 };

function meanOf(image: ImageData, rectangle: Rectangle, valueAt: (pixel: number) => number): number {
  const [left, top, width, height] = rectangle;
  let sum = 0;
  for (let y = top; y < top + height; y++) {
    for (let x = left; x < left + width; x++) sum += valueAt(4 * (y * image.width + x));
  }
  return sum / (width * height);
}

/** The mean of the green channel, in linear light from 0 to 1. */
export function lightIn(image: ImageData, rectangle: Rectangle = [0, 0, image.width, image.height]): number {
  return meanOf(image, rectangle, (pixel) => linearFromEncoded((image.data[pixel + 1] ?? 0) / 255));
}

/** The mean alpha, from 0 to 1. */
export function coverOf(image: ImageData): number {
  return meanOf(image, [0, 0, image.width, image.height], (pixel) => (image.data[pixel + 3] ?? 0) / 255);
}

/** The mean red, green and blue of each block, row by row, from 0 to 255. */
export function blocksOf(image: ImageData): number[][] {
  const width = image.width / BLOCKS.across;
  const height = image.height / BLOCKS.down;
  return Array.from({ length: BLOCKS.across * BLOCKS.down }, (_, block) => {
    const left = (block % BLOCKS.across) * width;
    const top = Math.floor(block / BLOCKS.across) * height;
    return [0, 1, 2].map((channel) =>
      Math.round(meanOf(image, [left, top, width, height], (pixel) => image.data[pixel + channel] ?? 0)),
    );
  });
}

export function pixelsChanged(a: ImageData, b: ImageData): number {
  const first = new Uint32Array(a.data.buffer);
  const second = new Uint32Array(b.data.buffer);
  return first.filter((pixel, at) => pixel !== second[at]).length;
}

/** A WebGPU canvas must be read in the task that drew it. */
export function pixelsOf(canvas: HTMLCanvasElement): ImageData {
  const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true });
  if (!pen) throw new Error('this browser gives no 2D canvas');
  pen.drawImage(canvas, 0, 0);
  return pen.getImageData(0, 0, canvas.width, canvas.height);
}
