// Lays the frames of a loaded sprite out for the GPU. Each gets a cell whose side is a power of two, so no mip level mixes two.
import { premultiplied, type Sprite } from '../../core/files/forms.ts';
import type { Vec2 } from '../../core/math.ts';
import type { Emitter } from '../../core/options/emitter.ts';

/** In texels. Each way of cutting the sprite has a square page, and the pages lie one under another. */
const PAGE_SIDE = 512;
const LARGEST_CELL = 256;

/** Columns and rows. */
export type Sheet = Vec2;

/** The distinct grids into which these emitters cut the loaded sprite. */
export function sheetsOf(emitters: readonly Emitter[]): Sheet[] {
  const sheets = emitters.filter(({ sprite }) => sprite === 'loaded').map(({ sheet }) => sheet);
  return [...new Map(sheets.map((sheet) => [String(sheet), sheet])).values()];
}

const cellSideOf = (sheet: Sheet): number =>
  Math.min(2 ** Math.floor(Math.log2(PAGE_SIDE / Math.max(...sheet))), LARGEST_CELL);

/** See `Appearance` in wgsl/emitters/appearance.wgsl. */
export function layoutOf(sheet: Sheet, sheets: Sheet[]): { cellTexels: number; pageTop: number } {
  return { cellTexels: cellSideOf(sheet), pageTop: PAGE_SIDE * sheets.map(String).indexOf(String(sheet)) };
}

/** Cuts a side of `pixels` into equal `parts`. Returns the first pixel wholly inside one part, and how many are. */
function spanOf(part: number, parts: number, pixels: number, inset: number): Vec2 {
  const first = Math.min(Math.ceil((part * pixels) / parts) + inset, pixels - 1);
  const end = Math.floor(((part + 1) * pixels) / parts) - inset;
  return [first, Math.max(end - first, 1)];
}

/** A single picture keeps its shape, in the centre of its cell. The frames of a sheet fill theirs. */
function drawPage(
  context: OffscreenCanvasRenderingContext2D,
  { colored, isScaled }: Sprite,
  sheet: Sheet,
  top: number,
): void {
  const [columns, rows] = sheet;
  const cell = cellSideOf(sheet);
  const isSingle = columns * rows === 1;
  // Scaling has mixed the pixels on either side of a frame's edge.
  const inset = isScaled && !isSingle ? 1 : 0;
  const frame = new OffscreenCanvas(1, 1);
  const frameContext = frame.getContext('2d', { willReadFrequently: true });
  for (let index = 0; index < columns * rows; index++) {
    const column = index % columns;
    const row = Math.floor(index / columns);
    const [x, width] = spanOf(column, columns, colored.width, inset);
    const [y, height] = spanOf(row, rows, colored.height, inset);
    // Each frame gets a canvas of its own, since `drawImage` may filter across the edge of a source rectangle.
    Object.assign(frame, { width, height });
    frameContext?.putImageData(colored, -x, -y, x, y, width, height);
    const fit = cell / Math.max(width, height);
    const [across, down] = isSingle ? [width * fit, height * fit] : [cell, cell];
    context.drawImage(
      frame,
      column * cell + (cell - across) / 2,
      top + row * cell + (cell - down) / 2,
      across,
      down,
    );
  }
}

/** Premultiplied in linear light, so that filtering leaves no fringe. */
export function pagesOf(sprite: Sprite, sheets: Sheet[]): ImageData | undefined {
  const canvas = new OffscreenCanvas(PAGE_SIDE, PAGE_SIDE * sheets.length);
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context || sheets.length === 0) return undefined;
  context.imageSmoothingQuality = 'high';
  for (const [page, sheet] of sheets.entries()) drawPage(context, sprite, sheet, PAGE_SIDE * page);
  return premultiplied(context.getImageData(0, 0, canvas.width, canvas.height));
}
