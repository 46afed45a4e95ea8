// The six faces of a sky: found in one image, fitted together by their seams, and unfolded into a panorama.
import type { Pace } from './file.ts';
import type { LightImage } from './forms.ts';
import { addSample, gathered, lightAt } from './light-image.ts';

/** In the order +x, −x, +y, −y, +z, −z, each upright as a cube texture has it. */
type Faces = LightImage[];
/** Of a face: 0 to 3 are the top, right, bottom and left. */
type Edge = [face: number, side: number];

const [RIGHT, LEFT, UP, DOWN, FRONT, BACK] = [0, 1, 2, 3, 4, 5];
const NARROWEST_FACE = 64;
const SAMPLES = 32;
/** The edges that meet: around the horizon, at the top face, and at the bottom one. */
const RING: [Edge, Edge][] = [FRONT, RIGHT, BACK, LEFT].map((face, at, all) => [
  [face, 1],
  [all[(at + 1) % 4] ?? 0, 3],
]);
const LID: [Edge, Edge][] = [BACK, RIGHT, FRONT, LEFT].map((face, side) => [
  [UP, side],
  [face, 0],
]);
const FLOOR: [Edge, Edge][] = [FRONT, RIGHT, BACK, LEFT].map((face, side) => [
  [DOWN, side],
  [face, 2],
]);
/** Faces meet if they differ across their seams by at most this many times what they do just inside them. */
const SEAMLESS = 3;

/** The face that a direction meets, and where on it from −1 to 1, as in a cube texture whose +z lies ahead. */
function onCube(x: number, y: number, ahead: number): [face: number, across: number, down: number] {
  const [sideways, upward, forward] = [Math.abs(x), Math.abs(y), Math.abs(ahead)];
  if (upward >= sideways && upward >= forward) return [y > 0 ? 2 : 3, x / upward, ahead / y];
  if (sideways >= forward) return [x > 0 ? 0 : 1, -ahead / x, -y / sideways];
  return [ahead > 0 ? 4 : 5, x / ahead, -y / forward];
}

export async function unfolded(faces: Faces, pace: Pace): Promise<LightImage> {
  const width = 4 * Math.max(NARROWEST_FACE, ...faces.map((face) => face.width));
  const height = width / 2;
  const values = new Float32Array(3 * width * height);
  for (let row = 0; row < height; row++) {
    const fromZenith = (Math.PI * (row + 0.5)) / height;
    const [level, y] = [Math.sin(fromZenith), Math.cos(fromZenith)];
    for (let column = 0; column < width; column++) {
      const bearing = 2 * Math.PI * ((column + 0.5) / width - 0.5);
      const [face, across, down] = onCube(level * Math.sin(bearing), y, level * Math.cos(bearing));
      addSample(faces[face] as LightImage, (across + 1) / 2, (down + 1) / 2, values, row * width + column);
    }
    await pace(row / height);
  }
  return { width, height, values };
}

/** Turned clockwise by quarters; from 4 on, mirrored too. */
async function turned(face: LightImage, quarters: number, pace: Pace): Promise<LightImage> {
  const last = face.width - 1;
  if (quarters === 0) return face;
  return gathered([face.width, face.width], face.width, pace, (column, row, channel) => {
    let [x, y] = [quarters > 3 ? last - column : column, row];
    for (let turn = 0; turn < quarters % 4; turn++) [x, y] = [y, last - x];
    return lightAt(face, x, y, channel);
  });
}

/** The light along a side, clockwise, so many pixels in. It is compressed, or a sun would outweigh all else. */
function rimOf(face: LightImage, side: number, inset: number): number[] {
  const last = face.width - 1;
  return Array.from({ length: 3 * SAMPLES }, (_, at) => {
    let [x, y] = [Math.round((last * (Math.floor(at / 3) + 0.5)) / SAMPLES), Math.min(inset, last)];
    for (let turn = 0; turn < side; turn++) [x, y] = [last - y, x];
    return Math.log(lightAt(face, x, y, at % 3) + 0.02);
  });
}

/** How far apart some seams are, over how far apart neighbouring pixels are there. */
function mismatchOf(faces: Faces, seams: [Edge, Edge][]): number {
  let [across, inside] = [0, 1e-3];
  for (const edges of seams) {
    const [[first, inFirst], [second, inSecond]] = edges.map(([face, side]) =>
      [0, 1].map((inset) => rimOf(faces[face] as LightImage, side, inset)),
    ) as [[number[], number[]], [number[], number[]]];
    for (const [at, light] of first.entries()) {
      const facing = 3 * (SAMPLES - 1 - Math.floor(at / 3)) + (at % 3);
      across += Math.abs(light - (second[facing] ?? 0));
      inside +=
        (Math.abs(light - (inFirst[at] ?? 0)) + Math.abs((second[at] ?? 0) - (inSecond[at] ?? 0))) / 2;
    }
  }
  return across / inside;
}

/** The first way, unless another is seamless and far better. */
function bestOf(ways: Faces[], seams: [Edge, Edge][]): Faces {
  const mismatches = ways.map((way) => mismatchOf(way, seams));
  const least = Math.min(...mismatches);
  return ways[least < SEAMLESS && 2 * least < (mismatches[0] ?? 0) ? mismatches.indexOf(least) : 0] as Faces;
}

/** Engines differ on which side is left, and on how the top and the bottom are turned. The seams tell. */
export async function fitted(given: Faces, pace: Pace): Promise<Faces> {
  const picked = (...order: number[]): Faces => order.map((face) => given[face] as LightImage);
  const orders = [
    [0, 1, 5],
    [1, 0, 5],
    [0, 5, 1],
    [5, 0, 1],
    [1, 5, 0],
    [5, 1, 0],
  ];
  let faces = bestOf(
    orders.map(([right = 0, left = 0, back = 0]) => picked(right, left, UP, DOWN, FRONT, back)),
    RING,
  );
  for (const [face, seams] of [
    [UP, LID],
    [DOWN, FLOOR],
  ] as const) {
    if (mismatchOf(faces, seams) < SEAMLESS / 2) continue;
    const ways: Faces[] = [];
    for (let quarters = 0; quarters < 8; quarters++)
      ways.push(faces.with(face, await turned(faces[face] as LightImage, quarters, pace)));
    faces = bestOf(ways, seams);
  }
  return faces;
}

function isBlank({ width, values }: LightImage): boolean {
  const inner = Math.floor(width / 8);
  const spots = Array.from(
    { length: 49 },
    (_, at) => 3 * inner * (width * (1 + Math.floor(at / 7)) + 1 + (at % 7)),
  );
  const levels = spots.map((at) => Math.sqrt(values[at + 1] ?? 0));
  return Math.max(...levels) - Math.min(...levels) < 0.04;
}

/** Squares across and down, of a cross or a strip. */
const LAYOUTS = [
  [4, 3],
  [3, 4],
  [6, 1],
  [1, 6],
] as const;

/** The faces of a cross or a strip, or nothing if the image is neither. */
export async function facesIn(image: LightImage, pace: Pace): Promise<Faces | undefined> {
  const [across, down] =
    LAYOUTS.find(([x, y]) => Math.abs((image.width * y) / (image.height * x) - 1) < 0.004) ?? [];
  if (!across || !down) return undefined;
  const side = Math.floor(Math.min(image.width / across, image.height / down));
  const cells: LightImage[] = [];
  for (let cell = 0; cell < across * down; cell++) {
    const [left, top] = [
      Math.round(((cell % across) * image.width) / across),
      Math.round((Math.floor(cell / across) * image.height) / down),
    ];
    cells.push(
      await gathered([side, side], side, pace, (x, y, channel) => lightAt(image, left + x, top + y, channel)),
    );
  }
  const picked = (order: number[]): Faces => order.map((cell) => cells[cell] as LightImage);
  if (cells.length === 6) {
    // A panorama of this shape runs on from each square into the next.
    const runsOn = [0, 1, 2, 3, 4].every(
      (cell) =>
        mismatchOf(cells, [
          [
            [cell, across > 1 ? 1 : 2],
            [cell + 1, across > 1 ? 3 : 0],
          ],
        ]) < SEAMLESS,
    );
    const orders = [
      [0, 1, 2, 3, 4, 5],
      [1, 3, 4, 5, 0, 2],
    ];
    return runsOn ? undefined : bestOf(orders.map(picked), RING);
  }
  const crosses =
    across === 4
      ? [1, 2, 0, 3].map((arm) => [
          4 + ((arm + 1) % 4),
          4 + ((arm + 3) % 4),
          arm,
          8 + arm,
          4 + arm,
          4 + ((arm + 2) % 4),
        ])
      : [[5, 3, 1, 7, 4, 10]];
  const colourOf = ({ width, values }: LightImage): number =>
    Math.sqrt(values[3 * (width + 1) * (width >> 1) + 1] ?? 0);
  const cross = crosses.find((used) => {
    const spare = cells.filter((_, cell) => !used.includes(cell));
    const levels = spare.map(colourOf);
    return spare.every(isBlank) && Math.max(...levels) - Math.min(...levels) < 0.04;
  });
  if (!cross) return undefined;
  // The foot of an upright cross is the back, upside down.
  return across === 4
    ? picked(cross)
    : picked(cross).with(BACK, await turned(cells[10] as LightImage, 2, pace));
}
