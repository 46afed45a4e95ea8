// Cuts the six faces of a cube map out of one image that holds them as a cross or a strip.
import {
  bestOf,
  FACE,
  type Faces,
  HORIZON_SEAMS,
  mismatchOf,
  reoriented,
  SEAMLESS_MISMATCH,
  type Seam,
  SIDE,
} from './cube-seams.ts';
import type { Pace } from './file.ts';
import type { LightImage } from './forms.ts';
import { lightAt, lightImageFrom } from './light-image.ts';

/** An image is a grid of square cells, which are numbered row by row. */
interface Layout {
  columns: number;
  rows: number;
}

const HORIZONTAL_CROSS: Layout = { columns: 4, rows: 3 };
const VERTICAL_CROSS: Layout = { columns: 3, rows: 4 };
const HORIZONTAL_STRIP: Layout = { columns: 6, rows: 1 };
const VERTICAL_STRIP: Layout = { columns: 1, rows: 6 };
const LAYOUTS = [HORIZONTAL_CROSS, VERTICAL_CROSS, HORIZONTAL_STRIP, VERTICAL_STRIP];
/** An image's aspect ratio may differ from its layout's by this share. */
const ASPECT_TOLERANCE = 0.004;

// Each of these orders gives the cell of every face, from +x to −z.
const STRIP_ORDERS = [
  [0, 1, 2, 3, 4, 5],
  [1, 3, 4, 5, 0, 2],
];
/** The top and the bottom may be in any column, above and below the front. The second column is the usual one. */
const HORIZONTAL_CROSS_ORDERS = [
  [6, 4, 1, 9, 5, 7],
  [7, 5, 2, 10, 6, 4],
  [5, 7, 0, 8, 4, 6],
  [4, 6, 3, 11, 7, 5],
];
const VERTICAL_CROSS_ORDER = [5, 3, 1, 7, 4, 10];

/** A cell is probed at so many points each way. */
const PROBES = 7;
/** Levels that differ by less than this are one colour. */
const BLANK_TOLERANCE = 0.04;
const GREEN = 1;
const HALF_TURN = 2;

const facesFrom = (cells: LightImage[], order: number[]): Faces =>
  order.map((cell) => cells[cell] as LightImage);

/** The square root of green, which is near to perceived brightness. */
const levelAt = ({ width, values }: LightImage, x: number, y: number): number =>
  Math.sqrt(values[3 * (y * width + x) + GREEN] ?? 0);

const areAlike = (levels: number[]): boolean => Math.max(...levels) - Math.min(...levels) < BLANK_TOLERANCE;

function isBlank(cell: LightImage): boolean {
  const spacing = Math.floor(cell.width / (PROBES + 1));
  const places = Array.from({ length: PROBES }, (_, probe) => spacing * (probe + 1));
  return areAlike(places.flatMap((y) => places.map((x) => levelAt(cell, x, y))));
}

/** Whether the cells that a cross does not use are all blank, and of one colour. */
function isCross(cells: LightImage[], order: number[]): boolean {
  const unused = cells.filter((_, cell) => !order.includes(cell));
  const middleLevels = unused.map((cell) => levelAt(cell, cell.width >> 1, cell.width >> 1));
  return unused.every(isBlank) && areAlike(middleLevels);
}

async function cellsOf(image: LightImage, { columns, rows }: Layout, pace: Pace): Promise<LightImage[]> {
  const side = Math.floor(Math.min(image.width / columns, image.height / rows));
  const cells: LightImage[] = [];
  for (let cell = 0; cell < columns * rows; cell++) {
    const left = Math.round(((cell % columns) * image.width) / columns);
    const top = Math.round((Math.floor(cell / columns) * image.height) / rows);
    cells.push(
      await lightImageFrom([side, side], side, pace, (x, y, channel) =>
        lightAt(image, left + x, top + y, channel),
      ),
    );
  }
  return cells;
}

/** Returns undefined for a panorama of a strip's shape, which runs on from each cell into the next. */
function facesOfStrip(cells: LightImage[], isHorizontal: boolean): Faces | undefined {
  const seamAfter = (cell: number): Seam => [
    { face: cell, side: isHorizontal ? SIDE.right : SIDE.bottom },
    { face: cell + 1, side: isHorizontal ? SIDE.left : SIDE.top },
  ];
  const isPanorama = cells
    .slice(0, -1)
    .every((_, cell) => mismatchOf(cells, [seamAfter(cell)]) < SEAMLESS_MISMATCH);
  if (isPanorama) return undefined;
  const arrangements = STRIP_ORDERS.map((order) => facesFrom(cells, order));
  return bestOf(arrangements, HORIZON_SEAMS);
}

/** The faces of a cross or a strip, or undefined if the image is neither. */
export async function facesIn(image: LightImage, pace: Pace): Promise<Faces | undefined> {
  const layout = LAYOUTS.find(
    ({ columns, rows }) => Math.abs((image.width * rows) / (image.height * columns) - 1) < ASPECT_TOLERANCE,
  );
  if (!layout) return undefined;
  const cells = await cellsOf(image, layout, pace);
  if (layout === HORIZONTAL_CROSS) {
    const order = HORIZONTAL_CROSS_ORDERS.find((candidate) => isCross(cells, candidate));
    return order && facesFrom(cells, order);
  }
  if (layout === VERTICAL_CROSS) {
    if (!isCross(cells, VERTICAL_CROSS_ORDER)) return undefined;
    const faces = facesFrom(cells, VERTICAL_CROSS_ORDER);
    // The foot of the cross is the back, upside down.
    return faces.with(FACE.back, await reoriented(faces[FACE.back] as LightImage, HALF_TURN, pace));
  }
  return facesOfStrip(cells, layout === HORIZONTAL_STRIP);
}
