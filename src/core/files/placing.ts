// Moves and measures models.
import { mat4d } from 'wgpu-matrix';
import type { Triangles } from '../height-raster.ts';
import { perAxis, type Vec2, type Vec3 } from '../math.ts';
import { inSlices, type Pace } from '../pacing.ts';
import type { Model, ModelPart } from './forms.ts';
import type { Hints } from './hints.ts';

export interface Bounds {
  low: Vec3;
  size: Vec3;
}

/** A model that is farther than this from its origin is taken to be in a map's coordinates. */
const FAR = 1000;

/**
 * An origin to subtract from every point while it is still in double precision, given the first point.
 * At a map's coordinates, a 32-bit float resolves only whole metres.
 */
export const originNear = (point: Vec3): Vec3 =>
  perAxis((axis) => (Math.abs(point[axis]) > FAR ? point[axis] : 0));

/**
 * Transforms a range of vectors by a matrix, and writes them `offset` vectors further on in `result`.
 * `w` is the homogeneous coordinate: 1 for points and 0 for directions.
 */
function transformInto(
  result: Float32Array,
  offset: number,
  vectors: Float32Array,
  [from, to]: Vec2,
  matrix: ArrayLike<number>,
  w: number,
): void {
  for (let at = 3 * from; at < 3 * to; at += 3) {
    const x = vectors[at] as number;
    const y = vectors[at + 1] as number;
    const z = vectors[at + 2] as number;
    for (let axis = 0; axis < 3; axis++) {
      const turned =
        x * (matrix[axis] as number) + y * (matrix[4 + axis] as number) + z * (matrix[8 + axis] as number);
      result[3 * offset + at + axis] = turned + w * (matrix[12 + axis] as number);
    }
  }
}

/** A normal of zero or infinite length becomes +y. */
function normalise(normals: Float32Array): void {
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.sqrt(
      (normals[at] as number) ** 2 + (normals[at + 1] as number) ** 2 + (normals[at + 2] as number) ** 2,
    );
    const usable = length > 0 && length < Infinity;
    for (let axis = 0; axis < 3; axis++)
      normals[at + axis] = usable ? (normals[at + axis] as number) / length : Number(axis === 1);
  }
}

function repeated(values: Float32Array | undefined, copies: number): Float32Array | undefined {
  if (!values || copies === 1) return values;
  const all = new Float32Array(values.length * copies);
  for (let copy = 0; copy < copies; copy++) all.set(values, copy * values.length);
  return all;
}

/** Merges transformed copies of a part. Matrices are 4 × 4, column-major. One that mirrors also reverses the winding, so triangles still face outward. */
export async function copiesOf(
  part: ModelPart,
  copies: number,
  matrixOf: (copy: number) => Float64Array,
  pace: Pace,
): Promise<ModelPart> {
  const vertices = part.positions.length / 3;
  const corners = part.indices.length;
  const positions = new Float32Array(3 * vertices * copies);
  const normals = new Float32Array(3 * vertices * copies);
  const indices = new Uint32Array(corners * copies);
  for (let copy = 0; copy < copies; copy++) {
    const matrix = matrixOf(copy);
    const normalMatrix = mat4d.transpose(mat4d.inverse(matrix));
    const mirrors = mat4d.determinant(matrix) < 0;
    const first = copy * vertices;
    await inSlices(vertices, pace, (from, to) => {
      transformInto(positions, first, part.positions, [from, to], matrix, 1);
      transformInto(normals, first, part.normals, [from, to], normalMatrix, 0);
      normalise(normals.subarray(3 * (first + from), 3 * (first + to)));
    });
    await inSlices(corners, pace, (from, to) => {
      for (let at = from; at < to; at++)
        indices[copy * corners + at] = first + (part.indices[mirrors ? corners - 1 - at : at] as number);
    });
  }
  return {
    ...part,
    positions,
    normals,
    indices,
    colors: repeated(part.colors, copies),
    uvs: repeated(part.uvs, copies),
  };
}

export async function transformed(model: Model, matrix: Float64Array, pace: Pace): Promise<Model> {
  const parts: Model = [];
  for (const part of model) parts.push(await copiesOf(part, 1, () => matrix, pace));
  return parts;
}

export async function boundsOf(model: Pick<Triangles, 'positions'>[], pace: Pace): Promise<Bounds> {
  const low = new Float64Array(3).fill(Infinity);
  const high = new Float64Array(3).fill(-Infinity);
  for (const { positions } of model) {
    await inSlices(positions.length, pace, (from, to) => {
      for (let axis = 0; axis < 3; axis++) {
        let least = low[axis] as number;
        let most = high[axis] as number;
        for (let at = from + axis; at < to; at += 3) {
          least = Math.min(least, positions[at] as number);
          most = Math.max(most, positions[at] as number);
        }
        low[axis] = least;
        high[axis] = most;
      }
    });
  }
  return {
    low: perAxis((axis) => low[axis] as number),
    size: perAxis((axis) => (high[axis] as number) - (low[axis] as number)),
  };
}

/** Turned to its right, in radians. */
export const turnedBy = (model: Model, angle: number, pace: Pace): Promise<Model> =>
  transformed(model, mat4d.rotationY(-angle), pace);

/** With one of its axes turned to point along +y. What was its −y then faces +z, as in Blender. */
export async function upright(model: Model, up: Required<Hints>['up'], pace: Pace): Promise<Model> {
  const quarters = { y: 0, z: -1, x: 1, '-y': 2, '-z': 1, '-x': -1 }[up];
  if (quarters === 0) return model;
  const angle = (quarters * Math.PI) / 2;
  const rotation = up.endsWith('z') ? mat4d.rotationX(angle) : mat4d.rotationZ(angle);
  // Rounding makes the sines and cosines of quarter turns exact.
  return transformed(model, rotation.map(Math.round), pace);
}

/** Scaled along each axis, and stood with the middle of its underside on `foot`. */
export async function stoodOn(model: Model, foot: Vec3, scale: Vec3, pace: Pace): Promise<Model> {
  const { low, size } = await boundsOf(model, pace);
  const matrix = mat4d.scale(mat4d.translation([...foot]), [...scale]);
  mat4d.translate(matrix, [-low[0] - size[0] / 2, -low[1], -low[2] - size[2] / 2], matrix);
  return transformed(model, matrix, pace);
}
