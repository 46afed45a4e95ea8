// The views from which depth maps are drawn. They are kept in double precision, so they hold 1,000 km out.
import { axesOf, type Placement } from '../../core/geometry.ts';
import { add, dot, length, perAxis, scale, subtract, type Vec3 } from '../../core/math.ts';

/** A clip coordinate: the dot product with a position, plus a constant. */
type Row = [gradient: Vec3, constant: number];

export interface Projection {
  clipFromWorld: [x: Row, y: Row, z: Row, w: Row];
  /** The part of its layer that it fills, as shares of the side: left, top, width and height. */
  viewport?: [number, number, number, number];
}

export interface Sphere {
  center: Vec3;
  radius: number;
}

/** As in wgsl/world/shadow.wgsl. */
const FACE_SCALE = 0.96;
const LIGHT_NEAR = 0.2;
const DEPTH_STEPS = 65_535;

const at = ([gradient, constant]: Row, point: Vec3): number => dot(gradient, point) + constant;

/**
 * Looks at a sphere from the unit vector `toward`, and `reach` metres along that either way. It moves by whole texels and
 * whole steps of depth, so that what it holds does not crawl.
 */
export function orthographic(
  toward: Vec3,
  { center, radius }: Sphere,
  side: number,
  reach = radius,
): Projection {
  const [, up, across] = axesOf(toward, Math.abs(toward[1]) > 0.999 ? [0, 0, -1] : [0, 1, 0]);
  const rowOf = (axis: Vec3, span: number, steps: number, middle: number): Row => [
    scale(axis, 1 / span),
    middle - Math.round((dot(axis, center) / span) * steps) / steps,
  ];
  return {
    clipFromWorld: [
      rowOf(across, radius, side / 2, 0),
      rowOf(up, radius, side / 2, 0),
      rowOf(toward, -2 * reach, DEPTH_STEPS, 0.5),
      [[0, 0, 0], 1],
    ],
  };
}

/** The six views from a point, three by two in one layer. */
export function cubeFaces(position: Vec3): Projection[] {
  const rowOf = (axis: number, factor: number): Row => {
    const gradient = perAxis((index) => (index === axis % 3 ? factor : 0));
    return [gradient, -dot(gradient, position)];
  };
  return [1, -1].flatMap((sign, row) =>
    [0, 1, 2].map((axis): Projection => {
      const ahead = rowOf(axis, sign);
      return {
        clipFromWorld: [
          rowOf(axis + 1, FACE_SCALE),
          rowOf(axis + 2, FACE_SCALE),
          [ahead[0], ahead[1] - LIGHT_NEAR],
          ahead,
        ],
        viewport: [axis / 3, row / 2, 1 / 3, 1 / 2],
      };
    }),
  );
}

/** A test of whether any of a sphere is between its four sides. */
export function visibilityIn({
  clipFromWorld: [x, y, , w],
}: Projection): (center: Vec3, radius: number) => boolean {
  const sides = [x, y].flatMap(([gradient, constant]): Row[] => [
    [add(w[0], gradient), w[1] + constant],
    [subtract(w[0], gradient), w[1] - constant],
  ]);
  return (center, radius) => sides.every((side) => at(side, center) >= -radius * length(side[0]));
}

/** A mat4x4f. */
export function clipFromMesh({ clipFromWorld }: Projection, { axes, position }: Placement): number[] {
  return [
    ...axes.flatMap((axis) => clipFromWorld.map(([gradient]) => dot(gradient, axis))),
    ...clipFromWorld.map((row) => at(row, position)),
  ];
}

/** A mat3x4f of wgsl/world/world.wgsl, for an orthographic view. All lies outside a map that is `empty`. */
export function mapFromWorld({ clipFromWorld: [x, y, z] }: Projection, eye: Vec3, empty: boolean): number[] {
  const column = (row: Row, factor: number, shift: number): number[] => [
    ...scale(row[0], factor),
    factor * at(row, eye) + shift,
  ];
  return [...(empty ? [0, 0, 0, -1] : column(x, 0.5, 0.5)), ...column(y, -0.5, 0.5), ...column(z, 1, 0)];
}
