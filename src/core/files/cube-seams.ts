// Measures how well the faces of a cube map meet, and so finds their order and their turns.
import type { Pace } from './file.ts';
import type { LightImage } from './forms.ts';
import { lightAt, lightImageFrom } from './light-image.ts';

/** In the order +x, −x, +y, −y, +z, −z, each upright as a cube texture has it. */
export type Faces = LightImage[];
export const FACE = { right: 0, left: 1, up: 2, down: 3, front: 4, back: 5 };
/** The sides of a face, clockwise. */
export const SIDE = { top: 0, right: 1, bottom: 2, left: 3 };

interface Edge {
  face: number;
  side: number;
}

/** Two edges that meet. */
export type Seam = [Edge, Edge];

const AROUND_HORIZON = [FACE.front, FACE.right, FACE.back, FACE.left];
export const HORIZON_SEAMS = AROUND_HORIZON.map(
  (face, at): Seam => [
    { face, side: SIDE.right },
    { face: AROUND_HORIZON[(at + 1) % 4] as number, side: SIDE.left },
  ],
);
const TOP_SEAMS = [FACE.back, FACE.right, FACE.front, FACE.left].map(
  (face, side): Seam => [
    { face: FACE.up, side },
    { face, side: SIDE.top },
  ],
);
const BOTTOM_SEAMS = AROUND_HORIZON.map(
  (face, side): Seam => [
    { face: FACE.down, side },
    { face, side: SIDE.bottom },
  ],
);

/** Faces meet if their mismatch is under this. */
export const SEAMLESS_MISMATCH = 3;
const SAMPLES_PER_EDGE = 32;
/** Added to the light before its logarithm is taken, so that black stays finite. */
const BLACK_OFFSET = 0.02;
/** Four quarter turns, each with and without mirroring. */
const ORIENTATIONS = 8;

/** Which of the given faces may really be the right, the left and the back. The first is the order as given. */
const SIDE_ORDERS = [
  { right: FACE.right, left: FACE.left, back: FACE.back },
  { right: FACE.left, left: FACE.right, back: FACE.back },
  { right: FACE.right, left: FACE.back, back: FACE.left },
  { right: FACE.back, left: FACE.right, back: FACE.left },
  { right: FACE.left, left: FACE.back, back: FACE.right },
  { right: FACE.back, left: FACE.left, back: FACE.right },
];

/** Orientations 0 to 3 are quarter turns clockwise, and 4 to 7 are those mirrored. */
export async function reoriented(face: LightImage, orientation: number, pace: Pace): Promise<LightImage> {
  if (orientation === 0) return face;
  const last = face.width - 1;
  const isMirrored = orientation >= 4;
  const quarterTurns = orientation % 4;
  return lightImageFrom([face.width, face.width], face.width, pace, (column, row, channel) => {
    let [x, y] = [isMirrored ? last - column : column, row];
    for (let turn = 0; turn < quarterTurns; turn++) [x, y] = [y, last - x];
    return lightAt(face, x, y, channel);
  });
}

/** RGB samples along an edge, clockwise, `inset` pixels in. They are logarithms, or a sun would outweigh all else. */
function samplesAlong(faces: Faces, { face, side }: Edge, inset: number): number[] {
  const image = faces[face] as LightImage;
  const last = image.width - 1;
  return Array.from({ length: 3 * SAMPLES_PER_EDGE }, (_, at) => {
    // A point of the top edge is turned to the side wanted.
    let x = Math.round((last * (Math.floor(at / 3) + 0.5)) / SAMPLES_PER_EDGE);
    let y = Math.min(inset, last);
    for (let turn = 0; turn < side; turn++) [x, y] = [last - y, x];
    return Math.log(lightAt(image, x, y, at % 3) + BLACK_OFFSET);
  });
}

/** The difference between pixels across some seams, divided by that between neighbouring pixels just inside them. */
export function mismatchOf(faces: Faces, seams: Seam[]): number {
  let across = 0;
  // Above zero, so that faces of one colour can be divided by it.
  let inside = 1e-3;
  for (const [firstEdge, secondEdge] of seams) {
    const first = samplesAlong(faces, firstEdge, 0);
    const insideFirst = samplesAlong(faces, firstEdge, 1);
    const second = samplesAlong(faces, secondEdge, 0);
    const insideSecond = samplesAlong(faces, secondEdge, 1);
    for (const [at, light] of first.entries()) {
      // Both edges are sampled clockwise, so they run in opposite directions.
      const facing = 3 * (SAMPLES_PER_EDGE - 1 - Math.floor(at / 3)) + (at % 3);
      across += Math.abs(light - (second[facing] ?? 0));
      const firstStep = Math.abs(light - (insideFirst[at] ?? 0));
      const secondStep = Math.abs((second[at] ?? 0) - (insideSecond[at] ?? 0));
      inside += (firstStep + secondStep) / 2;
    }
  }
  return across / inside;
}

/** The first arrangement, unless another is seamless and has under half its mismatch. */
export function bestOf(arrangements: Faces[], seams: Seam[]): Faces {
  const mismatches = arrangements.map((faces) => mismatchOf(faces, seams));
  const least = Math.min(...mismatches);
  const beatsFirst = least < SEAMLESS_MISMATCH && 2 * least < (mismatches[0] ?? 0);
  return arrangements[beatsFirst ? mismatches.indexOf(least) : 0] as Faces;
}

/** Engines differ on which side is left, and on how the top and the bottom are turned. The seams tell. */
export async function fittedBySeams(given: Faces, pace: Pace): Promise<Faces> {
  const reordered = SIDE_ORDERS.map(({ right, left, back }) =>
    [right, left, FACE.up, FACE.down, FACE.front, back].map((face) => given[face] as LightImage),
  );
  let faces = bestOf(reordered, HORIZON_SEAMS);
  for (const { face, seams } of [
    { face: FACE.up, seams: TOP_SEAMS },
    { face: FACE.down, seams: BOTTOM_SEAMS },
  ]) {
    if (mismatchOf(faces, seams) < SEAMLESS_MISMATCH / 2) continue;
    const arrangements: Faces[] = [];
    for (let orientation = 0; orientation < ORIENTATIONS; orientation++)
      arrangements.push(faces.with(face, await reoriented(faces[face] as LightImage, orientation, pace)));
    faces = bestOf(arrangements, seams);
  }
  return faces;
}
