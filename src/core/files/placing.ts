// Moves and measures models.
import { mat4d } from 'wgpu-matrix';
import type { Triangles } from '../height-raster.ts';
import { perAxis, type Vec3 } from '../math.ts';
import type { Model, ModelPart } from './forms.ts';
import type { Hints } from './hints.ts';

export interface Bounds {
  low: Vec3;
  size: Vec3;
}

/** `shift` is 1 for points and 0 for directions. */
function mapped(triples: Float32Array, matrix: ArrayLike<number>, shift: number): Float32Array {
  const result = new Float32Array(triples.length);
  for (let at = 0; at < triples.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      let sum = shift * (matrix[12 + axis] as number);
      for (let from = 0; from < 3; from++)
        sum += (matrix[4 * from + axis] as number) * (triples[at + from] as number);
      result[at + axis] = sum;
    }
  }
  return result;
}

/** `matrix` is 4 × 4, column by column. One that mirrors also reverses the triangles, so they still face outward. */
export function transformed(part: ModelPart, matrix: number[] | Float64Array): ModelPart {
  const normals = mapped(part.normals, mat4d.transpose(mat4d.inverse(matrix)), 0);
  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.hypot(normals[at] as number, normals[at + 1] as number, normals[at + 2] as number);
    const usable = length > 0 && length < Infinity;
    for (let axis = 0; axis < 3; axis++)
      normals[at + axis] = usable ? (normals[at + axis] as number) / length : Number(axis === 1);
  }
  const indices = mat4d.determinant(matrix) < 0 ? part.indices.toReversed() : part.indices;
  return { ...part, positions: mapped(part.positions, matrix, 1), normals, indices };
}

export function boundsOf(model: Pick<Triangles, 'positions'>[]): Bounds {
  const ends = (pick: (a: number, b: number) => number, start: number): Vec3 =>
    perAxis((axis) => {
      let end = start;
      for (const { positions } of model) {
        for (let at = axis; at < positions.length; at += 3) end = pick(end, positions[at] as number);
      }
      return end;
    });
  const [low, high] = [ends(Math.min, Infinity), ends(Math.max, -Infinity)];
  return { low, size: perAxis((axis) => high[axis] - low[axis]) };
}

/** Turned to its right, in radians. */
export const turnedBy = (model: Model, angle: number): Model =>
  model.map((part) => transformed(part, mat4d.rotationY(-angle)));

/** With one of its axes turned to point along +y. What was its −y then faces +z, as in Blender. */
export function upright(model: Model, up: Required<Hints>['up']): Model {
  const quarters = { y: 0, z: -1, x: 1, '-y': 2, '-z': 1, '-x': -1 }[up];
  const matrix = mat4d[up.endsWith('z') ? 'rotationX' : 'rotationZ']((quarters * Math.PI) / 2).map(
    Math.round,
  );
  return quarters ? model.map((part) => transformed(part, matrix)) : model;
}

/** Scaled along each axis, and stood with the middle of its underside on `foot`. */
export function stoodOn(model: Model, foot: Vec3, scale: Vec3): Model {
  const { low, size } = boundsOf(model);
  const matrix = mat4d.scale(mat4d.translation([...foot]), [...scale]);
  mat4d.translate(matrix, [-low[0] - size[0] / 2, -low[1], -low[2] - size[2] / 2], matrix);
  return model.map((part) => transformed(part, matrix));
}
