// The views from which depth maps are drawn. They are kept in double precision, so they stay exact 1,000 km out.
import FACE_SCALE from 'wgsl-const:world/shadow/FACE_SCALE';
import LIGHT_NEAR from 'wgsl-const:world/shadow/LIGHT_NEAR';
import { axesOf, type Placement } from '../../core/geometry.ts';
import { add, dot, length, perAxis, scale, subtract, type Vec3 } from '../../core/math.ts';

/**
 * A row of a projection matrix. Its clip coordinate is the gradient's dot product with a position, plus the
 * constant.
 */
type Row = [gradient: Vec3, constant: number];

export interface Projection {
  clipFromWorld: [x: Row, y: Row, z: Row, w: Row];
  /** The part of its depth map that it fills, as shares of the side. */
  viewport?: { left: number; top: number; width: number; height: number };
}

export interface Sphere {
  center: Vec3;
  radius: number;
}

/** The steps of a 16-bit depth. */
const DEPTH_STEPS = 65_535;

const evaluate = ([gradient, constant]: Row, point: Vec3): number => dot(gradient, point) + constant;

/**
 * An orthographic view of a sphere from the unit vector `toward`, for a map of `side` texels.
 * Its depth runs `reach` metres each way from the centre.
 * It is snapped to whole texels and whole steps of depth, so that shadows do not shimmer.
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

/**
 * The six faces of a cube map around a point, laid out three by two in one depth map. Their far planes are at
 * infinity.
 */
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
        viewport: { left: axis / 3, top: row / 2, width: 1 / 3, height: 1 / 2 },
      };
    }),
  );
}

/** Returns a test of whether a sphere is at least partly within the four side planes of a view's frustum. */
export function visibilityIn({
  clipFromWorld: [x, y, , w],
}: Projection): (center: Vec3, radius: number) => boolean {
  const sides = [x, y].flatMap(([gradient, constant]): Row[] => [
    [add(w[0], gradient), w[1] + constant],
    [subtract(w[0], gradient), w[1] - constant],
  ]);
  return (center, radius) => sides.every((side) => evaluate(side, center) >= -radius * length(side[0]));
}

/** The model-view-projection matrix of a placed mesh, as a column-major mat4x4f. */
export function clipFromMesh({ clipFromWorld }: Projection, { axes, position }: Placement): number[] {
  return [
    ...axes.flatMap((axis) => clipFromWorld.map(([gradient]) => dot(gradient, axis))),
    ...clipFromWorld.map((row) => evaluate(row, position)),
  ];
}

/**
 * For an orthographic view: the mat3x4f of wgsl/world/world.wgsl that takes a position from the eye to the map's u, v and
 * depth. For an `empty` map u is always −1, so every point lies outside it.
 */
export function mapFromWorld({ clipFromWorld: [x, y, z] }: Projection, eye: Vec3, empty: boolean): number[] {
  const column = (row: Row, factor: number, shift: number): number[] => [
    ...scale(row[0], factor),
    factor * evaluate(row, eye) + shift,
  ];
  const u = empty ? [0, 0, 0, -1] : column(x, 0.5, 0.5);
  const v = column(y, -0.5, 0.5);
  const depth = column(z, 1, 0);
  return [...u, ...v, ...depth];
}
