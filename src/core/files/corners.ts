// Turns triangles whose corners each have their own values into shared vertices, with normals where there were none.
import type { ModelPart } from './forms.ts';

interface Corners {
  positions: ArrayLike<number>;
  /** For each position. */
  colors: ArrayLike<number> | undefined;
  /** For each corner: which position it is at; three numbers, all zero if it has no normal; and two. */
  places: ArrayLike<number>;
  normals: Float32Array;
  uvs: ArrayLike<number> | undefined;
}

/** Faces whose normals are farther apart than this cosine keep a sharp edge. */
const CREASE = Math.cos(1);
/** A corner is compared with at most so many others at its position, which keeps the work in proportion. */
const MOST_COMPARED = 16;

/** At right angles to each triangle, and as long as twice its area. */
function faceNormalsOf({ positions, places }: Corners): Float32Array {
  const normals = new Float32Array(places.length);
  for (let first = 0; first < places.length; first += 3) {
    const edge = (corner: number, axis: number): number =>
      (positions[3 * (places[first + corner] as number) + (axis % 3)] as number) -
      (positions[3 * (places[first] as number) + (axis % 3)] as number);
    for (let axis = 0; axis < 3; axis++)
      normals[first + axis] = edge(1, axis + 1) * edge(2, axis + 2) - edge(1, axis + 2) * edge(2, axis + 1);
  }
  return normals;
}

const dotAt = (a: Float32Array, i: number, b: Float32Array, j: number): number =>
  (a[i] as number) * (b[j] as number) +
  (a[i + 1] as number) * (b[j + 1] as number) +
  (a[i + 2] as number) * (b[j + 2] as number);

function addAt(sums: Float32Array, i: number, terms: Float32Array, j: number): void {
  for (let axis = 0; axis < 3; axis++)
    sums[i + axis] = (sums[i + axis] as number) + (terms[j + axis] as number);
}

/** Gives each corner that lacks a normal the mean of the faces at its position that its own meets smoothly. */
function fillNormals(corners: Corners): void {
  const { positions, places, normals } = corners;
  const faces = faceNormalsOf(corners);
  const newest = new Int32Array(positions.length / 3).fill(-1);
  const older = Int32Array.from(places, (place, corner) => {
    const before = newest[place] as number;
    newest[place] = corner;
    return before;
  });
  for (let corner = 0; corner < places.length; corner++) {
    const [at, own] = [3 * corner, corner - (corner % 3)];
    if (dotAt(normals, at, normals, at) > 0) continue;
    let other = newest[places[corner] as number] as number;
    for (let tries = 0; other >= 0 && tries < MOST_COMPARED; tries++, other = older[other] as number) {
      const face = other - (other % 3);
      const lengths = Math.sqrt(dotAt(faces, own, faces, own) * dotAt(faces, face, faces, face));
      if (dotAt(faces, own, faces, face) > CREASE * lengths) addAt(normals, at, faces, face);
    }
    if (dotAt(normals, at, normals, at) === 0) addAt(normals, at, faces, own);
  }
}

function gathered(values: ArrayLike<number>, picks: number[], width: number): Float32Array {
  const result = new Float32Array(width * picks.length);
  for (let at = 0; at < result.length; at++)
    result[at] = values[width * (picks[Math.floor(at / width)] as number) + (at % width)] as number;
  return result;
}

/** Normals come out of any length. */
export function welded(corners: Corners): Omit<ModelPart, 'material'> {
  const { positions, colors, places, normals, uvs } = corners;
  fillNormals(corners);
  const alike = (a: number, b: number): boolean =>
    normals[3 * a] === normals[3 * b] &&
    normals[3 * a + 1] === normals[3 * b + 1] &&
    normals[3 * a + 2] === normals[3 * b + 2] &&
    uvs?.[2 * a] === uvs?.[2 * b] &&
    uvs?.[2 * a + 1] === uvs?.[2 * b + 1];

  // Each position has a chain of vertices, newest first. A vertex is known by the corner that it came from.
  const newest = new Int32Array(positions.length / 3).fill(-1);
  const [sources, older]: [number[], number[]] = [[], []];
  const indices = new Uint32Array(places.length);
  for (let corner = 0; corner < places.length; corner++) {
    const place = places[corner] as number;
    let vertex = newest[place] as number;
    for (let tries = 1; vertex >= 0 && !alike(sources[vertex] as number, corner); tries++) {
      vertex = tries < MOST_COMPARED ? (older[vertex] as number) : -1;
    }
    if (vertex < 0) {
      older.push(newest[place] as number);
      vertex = sources.push(corner) - 1;
      newest[place] = vertex;
    }
    indices[corner] = vertex;
  }
  const used = sources.map((corner) => places[corner] as number);
  return {
    positions: gathered(positions, used, 3),
    colors: colors && gathered(colors, used, 3),
    normals: gathered(normals, sources, 3),
    uvs: uvs && gathered(uvs, sources, 2),
    indices,
  };
}
