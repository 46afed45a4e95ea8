import type { Vec3 } from '../../core/math.ts';
import type { Area } from '../../core/window.ts';

/** An axis-aligned bounding box, in metres. */
export interface Box extends Area {
  minY: number;
  maxY: number;
}

export const emptyBox = (): Box => ({
  minX: Infinity,
  minY: Infinity,
  minZ: Infinity,
  maxX: -Infinity,
  maxY: -Infinity,
  maxZ: -Infinity,
});

/** The box around some of a mesh's vertices. */
export function boxAround(positions: ArrayLike<number>, indices: Iterable<number>): Box {
  const box = emptyBox();
  for (const index of indices) {
    const x = positions[3 * index] as number;
    const y = positions[3 * index + 1] as number;
    const z = positions[3 * index + 2] as number;
    include(box, { minX: x, minY: y, minZ: z, maxX: x, maxY: y, maxZ: z });
  }
  return box;
}

export const isEmpty = (box: Area): boolean => !(box.minX <= box.maxX && box.minZ <= box.maxZ);

/** Grows `box` to hold `other`. */
export function include(box: Box, other: Box): Box {
  box.minX = Math.min(box.minX, other.minX);
  box.minY = Math.min(box.minY, other.minY);
  box.minZ = Math.min(box.minZ, other.minZ);
  box.maxX = Math.max(box.maxX, other.maxX);
  box.maxY = Math.max(box.maxY, other.maxY);
  box.maxZ = Math.max(box.maxZ, other.maxZ);
  return box;
}

export const overlap = (a: Area, b: Area): boolean =>
  a.minX <= b.maxX && a.maxX >= b.minX && a.minZ <= b.maxZ && a.maxZ >= b.minZ;

export const intersection = (a: Area, b: Area): Area => ({
  minX: Math.max(a.minX, b.minX),
  minZ: Math.max(a.minZ, b.minZ),
  maxX: Math.min(a.maxX, b.maxX),
  maxZ: Math.min(a.maxZ, b.maxZ),
});

export const widened = ({ minX, minZ, maxX, maxZ }: Area, margin: number): Area => ({
  minX: minX - margin,
  minZ: minZ - margin,
  maxX: maxX + margin,
  maxZ: maxZ + margin,
});

/** Its longer side, seen from above. */
export const widthOf = ({ minX, minZ, maxX, maxZ }: Area): number => Math.max(maxX - minX, maxZ - minZ);

export const centerOf = (box: Box): Vec3 => [
  (box.minX + box.maxX) / 2,
  (box.minY + box.maxY) / 2,
  (box.minZ + box.maxZ) / 2,
];

/** Metres from a point to a box along each axis; 0 where it is within the box. */
export const gapsTo = (box: Box, [x, y, z]: Vec3): Vec3 => [
  Math.max(box.minX - x, x - box.maxX, 0),
  Math.max(box.minY - y, y - box.maxY, 0),
  Math.max(box.minZ - z, z - box.maxZ, 0),
];

/** The box around a transformed box (Arvo 1990). The matrix is the 16 numbers from `first`, column-major. */
export function transformed(box: Box, matrix: ArrayLike<number>, first = 0): Box {
  if (isEmpty(box)) return emptyBox();
  const [x, y, z] = centerOf(box);
  const at = (index: number): number => matrix[first + index] as number;
  const middleOf = (row: number): number => at(row) * x + at(4 + row) * y + at(8 + row) * z + at(12 + row);
  const halfOf = (row: number): number =>
    Math.abs(at(row)) * (box.maxX - x) +
    Math.abs(at(4 + row)) * (box.maxY - y) +
    Math.abs(at(8 + row)) * (box.maxZ - z);
  return {
    minX: middleOf(0) - halfOf(0),
    minY: middleOf(1) - halfOf(1),
    minZ: middleOf(2) - halfOf(2),
    maxX: middleOf(0) + halfOf(0),
    maxY: middleOf(1) + halfOf(1),
    maxZ: middleOf(2) + halfOf(2),
  };
}
