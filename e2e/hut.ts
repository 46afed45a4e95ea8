// A hut and a garden wall as the text of an OBJ file, for the manual's picture of drifts.
import { add, type Vec3 } from '../src/core/math.ts';

const TIMBER: Vec3 = [0.3, 0.07, 0.05];
const TRIM: Vec3 = [0.9, 0.88, 0.82];
const SLATE: Vec3 = [0.2, 0.2, 0.23];
const STONE: Vec3 = [0.6, 0.58, 0.56];
const PANE: Vec3 = [0.1, 0.14, 0.2];

type Outline = [x: number, y: number][];

/** An outline, given anticlockwise, drawn out from one z to a greater. */
function prism(outline: Outline, [back, front]: [number, number], color: Vec3): string[] {
  const face = (corners: Vec3[]): string[] => [
    ...corners.map((corner) => `v ${corner.join(' ')} ${color.join(' ')}`),
    `f ${corners.map((_, index) => index - corners.length).join(' ')}`,
  ];
  const near = outline.map(([x, y]): Vec3 => [x, y, front]);
  const behind = (corner: Vec3): Vec3 => add(corner, [0, 0, back - front]);
  const sides = near.flatMap((corner, index) => {
    const next = near[(index + 1) % near.length] as Vec3;
    return face([corner, behind(corner), behind(next), next]);
  });
  return [...face(near), ...face(near.map(behind).reverse()), ...sides];
}

function box([left, bottom, back]: Vec3, [right, top, front]: Vec3, color: Vec3): string[] {
  const outline: Outline = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  return prism(outline, [back, front], color);
}

function windowAt(x: number, y: number): string[] {
  const panes = [-0.42, 0.04].flatMap((left) =>
    [-0.42, 0.04].flatMap((bottom) =>
      box([x + left, y + bottom, 3], [x + left + 0.38, y + bottom + 0.38, 3.07], PANE),
    ),
  );
  return [...box([x - 0.52, y - 0.52, 3], [x + 0.52, y + 0.52, 3.06], TRIM), ...panes];
}

const GABLE: Outline = [
  [-2.6, 0],
  [2.6, 0],
  [2.6, 3],
  [0, 4.7],
  [-2.6, 3],
];
const LEFT_ROOF: Outline = [
  [-3, 2.7],
  [0, 4.66],
  [0, 4.86],
  [-3, 2.9],
];
const RIGHT_ROOF: Outline = LEFT_ROOF.map(([x, y]): Outline[number] => [-x, y]).reverse();

export const HUT_OBJ = [
  ...prism(GABLE, [-3, 3], TIMBER),
  ...prism(LEFT_ROOF, [-3.3, 3.3], SLATE),
  ...prism(RIGHT_ROOF, [-3.3, 3.3], SLATE),
  ...box([0.6, 3.8, -1], [1.3, 5.4, -0.3], STONE),
  ...box([0.45, 0, 3], [1.75, 2.5, 3.05], TRIM),
  ...box([0.57, 0, 3], [1.63, 2.38, 3.07], SLATE),
  ...windowAt(-1.1, 1.9),
  ...box([-6.2, 0, 3], [-5.7, 1.6, 10], STONE),
].join('\n');
