// Turns triangles whose corners each have their own values into shared vertices, with normals where there were none.
import { inSlices, type Pace, valuesFrom } from '../pacing.ts';
import type { ModelPart } from './forms.ts';
import { NumberList } from './number-list.ts';

interface Corners {
  positions: ArrayLike<number>;
  /** Three numbers for each position. */
  colors: ArrayLike<number> | undefined;
  /** For each corner, the index of its position. */
  positionIndices: ArrayLike<number>;
  /** Three numbers for each corner, all zero if it has no normal. */
  normals: Float32Array;
  /** Two numbers for each corner. */
  uvs: ArrayLike<number> | undefined;
}

/** Faces whose normals are over one radian apart keep a sharp edge. */
const CREASE_COSINE = Math.cos(1);
/** A corner is compared with at most so many others at its position, which keeps the work linear. */
const MOST_COMPARED = 16;

/** The cross product of two edges of each triangle, so its length is twice the area. It starts at the index of the first corner. */
async function faceNormalsOf({ positions, positionIndices }: Corners, pace: Pace): Promise<Float32Array> {
  const edge = (first: number, corner: number, axis: number): number =>
    (positions[3 * (positionIndices[first + corner] as number) + (axis % 3)] as number) -
    (positions[3 * (positionIndices[first] as number) + (axis % 3)] as number);
  return valuesFrom(positionIndices.length, pace, (at) => {
    const axis = at % 3;
    const first = at - axis;
    return (
      edge(first, 1, axis + 1) * edge(first, 2, axis + 2) -
      edge(first, 1, axis + 2) * edge(first, 2, axis + 1)
    );
  });
}

const dotAt = (a: Float32Array, i: number, b: Float32Array, j: number): number =>
  (a[i] as number) * (b[j] as number) +
  (a[i + 1] as number) * (b[j + 1] as number) +
  (a[i + 2] as number) * (b[j + 2] as number);

function addAt(sums: Float32Array, i: number, terms: Float32Array, j: number): void {
  for (let axis = 0; axis < 3; axis++)
    sums[i + axis] = (sums[i + axis] as number) + (terms[j + axis] as number);
}

/** Gives each corner that lacks a normal the area-weighted sum of the face normals around it, but none from across a crease. */
async function fillNormals(corners: Corners, pace: Pace): Promise<void> {
  const { positions, positionIndices, normals } = corners;
  const faces = await faceNormalsOf(corners, pace);
  // The corners at each position form a linked list, newest first.
  const newest = new Int32Array(positions.length / 3).fill(-1);
  const older = new Int32Array(positionIndices.length);
  await inSlices(positionIndices.length, pace, (from, to) => {
    for (let corner = from; corner < to; corner++) {
      older[corner] = newest[positionIndices[corner] as number] as number;
      newest[positionIndices[corner] as number] = corner;
    }
  });
  const fill = (corner: number): void => {
    const at = 3 * corner;
    const own = corner - (corner % 3);
    let other = newest[positionIndices[corner] as number] as number;
    for (let tries = 0; other >= 0 && tries < MOST_COMPARED; tries++, other = older[other] as number) {
      const face = other - (other % 3);
      const lengths = Math.sqrt(dotAt(faces, own, faces, own) * dotAt(faces, face, faces, face));
      if (dotAt(faces, own, faces, face) > CREASE_COSINE * lengths) addAt(normals, at, faces, face);
    }
    if (dotAt(normals, at, normals, at) === 0) addAt(normals, at, faces, own);
  };
  await inSlices(positionIndices.length, pace, (from, to) => {
    for (let corner = from; corner < to; corner++)
      if (!(dotAt(normals, 3 * corner, normals, 3 * corner) > 0)) fill(corner);
  });
}

/** Merges corners that have the same position, normal and UV into one vertex. Normals are not normalized. */
export async function welded(corners: Corners, pace: Pace): Promise<Omit<ModelPart, 'material'>> {
  const { positions, colors, positionIndices, normals, uvs } = corners;
  await fillNormals(corners, pace);
  const alike = (a: number, b: number): boolean =>
    normals[3 * a] === normals[3 * b] &&
    normals[3 * a + 1] === normals[3 * b + 1] &&
    normals[3 * a + 2] === normals[3 * b + 2] &&
    uvs?.[2 * a] === uvs?.[2 * b] &&
    uvs?.[2 * a + 1] === uvs?.[2 * b + 1];

  // Each position has a linked list of vertices, newest first. A vertex is known by the corner that it came from.
  const newest = new Int32Array(positions.length / 3).fill(-1);
  const sourceCorners = new NumberList(Int32Array);
  const older = new NumberList(Int32Array);
  const vertexOf = (corner: number): number => {
    const position = positionIndices[corner] as number;
    let vertex = newest[position] as number;
    for (
      let tries = 0;
      vertex >= 0 && tries < MOST_COMPARED;
      tries++, vertex = older.values[vertex] as number
    ) {
      if (alike(sourceCorners.values[vertex] as number, corner)) return vertex;
    }
    older.push(newest[position] as number);
    sourceCorners.push(corner);
    newest[position] = sourceCorners.length - 1;
    return sourceCorners.length - 1;
  };
  const indices = new Uint32Array(positionIndices.length);
  await inSlices(positionIndices.length, pace, (from, to) => {
    for (let corner = from; corner < to; corner++) indices[corner] = vertexOf(corner);
  });

  const cornerOf = (vertex: number): number => sourceCorners.values[vertex] as number;
  const positionOf = (vertex: number): number => positionIndices[cornerOf(vertex)] as number;
  const gathered = (
    values: ArrayLike<number>,
    indexOf: (vertex: number) => number,
    width: number,
  ): Promise<Float32Array> =>
    valuesFrom(
      width * sourceCorners.length,
      pace,
      (at) => values[width * indexOf(Math.floor(at / width)) + (at % width)] as number,
    );
  return {
    positions: await gathered(positions, positionOf, 3),
    colors: colors && (await gathered(colors, positionOf, 3)),
    normals: await gathered(normals, cornerOf, 3),
    uvs: uvs && (await gathered(uvs, cornerOf, 2)),
    indices,
  };
}
