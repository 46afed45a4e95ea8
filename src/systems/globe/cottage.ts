// A log cottage under a thick roof of snow. Its gable and door face +z, and it stands on y = 0.
// Lengths are in metres.
import {
  type Geometry,
  type GeometryBuilder,
  type Material,
  withCoarseInSteps,
} from '../../core/geometry.ts';
import { mix, randomStream, scale, type Vec3 } from '../../core/math.ts';
import type { Pace } from '../../core/pacing.ts';
import { ball, block, prism, steps } from './shapes.ts';

const HALF_WIDTH = 0.19;
const HALF_LENGTH = 0.19;
/** The heights of the eaves and of the ridge. */
const EAVES = 0.2;
const RIDGE = 0.39;
/** The height of one course of logs. */
const LOG = 0.0335;
/** Over half a course, so that logs overlap and leave no gaps. */
const LOG_RADIUS = 0.56 * LOG;
const OVERHANG = 0.055;

const TIMBER: Vec3 = [0.3, 0.12, 0.05];
const TRIM: Material = { color: [0.8, 0.74, 0.62] };
const PANE: Material = { color: [1, 0.42, 0.09], glow: 2.8 };
const snowCapped =
  (color: Vec3) =>
  (normal: Vec3): Material => ({ color, snow: normal[1] });

/** The middles of the lit windows, and the ways that they face. */
export const WINDOWS: { position: Vec3; facing: Vec3 }[] = [
  { position: [0.088, 0.118, HALF_WIDTH], facing: [0, 0, 1] },
  { position: [0, 0.275, HALF_LENGTH], facing: [0, 0, 1] },
  { position: [HALF_WIDTH, 0.112, 0], facing: [1, 0, 0] },
  { position: [-HALF_WIDTH, 0.112, 0], facing: [-1, 0, 0] },
  { position: [0, 0.118, -HALF_LENGTH], facing: [0, 0, -1] },
];

/** The roof's underside, over a point across the gable. */
const roofAt = (x: number): number => mix(RIDGE, EAVES, Math.abs(x) / HALF_WIDTH);

/** `reach` is half its length. */
function addLog(mesh: GeometryBuilder, center: Vec3, alongX: boolean, reach: number, shade: number): void {
  const outline = steps(7)
    .slice(1)
    .map((share): Vec3 => {
      const up = LOG_RADIUS * Math.cos(2 * Math.PI * share);
      const side = LOG_RADIUS * Math.sin(2 * Math.PI * share);
      return alongX
        ? [center[0] - reach, center[1] + up, center[2] + side]
        : [center[0] - side, center[1] + up, center[2] - reach];
    });
  const sweep: Vec3 = alongX ? [2 * reach, 0, 0] : [0, 0, 2 * reach];
  prism(mesh, outline, sweep, (normal) => ({
    color: scale(TIMBER, shade),
    openness: 0.75 + 0.3 * normal[1],
  }));
}

function addWalls(mesh: GeometryBuilder): void {
  const random = randomStream(3);
  const randomShade = (): number => mix(0.7, 1.2, random());
  const inset = 0.5 * LOG;
  for (let y = -LOG; y < RIDGE - 1.2 * LOG; y += LOG) {
    // Above the eaves, the gable's logs shorten toward the ridge.
    const reach = y < EAVES - LOG ? HALF_WIDTH + 0.02 : (HALF_WIDTH * (RIDGE - y)) / (RIDGE - EAVES);
    for (const side of [-1, 1]) {
      addLog(mesh, [0, y, side * (HALF_LENGTH - inset)], true, reach, randomShade());
      if (y < EAVES) {
        addLog(mesh, [side * (HALF_WIDTH - inset), y + inset, 0], false, HALF_LENGTH + 0.02, randomShade());
      }
    }
  }
}

function addRoof(mesh: GeometryBuilder): void {
  const edge = HALF_WIDTH + OVERHANG;
  const end = HALF_LENGTH + OVERHANG;
  for (const side of [-1, 1]) {
    const outline: Vec3[] = [
      [0, RIDGE - 0.012, -end],
      [side * edge, roofAt(edge) - 0.012, -end],
      [side * edge, roofAt(edge) + 0.014, -end],
      [0, RIDGE + 0.014, -end],
    ];
    prism(mesh, side > 0 ? outline : outline.toReversed(), [0, 0, 2 * end], { color: [0.42, 0.045, 0.03] });
  }
  // The snow is a pillow: rounded at its edges and over the ridge.
  const rounded = (share: number): number => Math.sqrt(1 - Math.abs(share) ** 10);
  const spread = steps(26).map((share) => Math.sin(Math.PI * (share - 0.5)));
  const rings = spread.map((along) =>
    spread.map((across): Vec3 => {
      const x = -across * (edge + 0.008);
      const lumps = 1 + 0.12 * Math.sin(9 * along + 5 * across) * Math.sin(7 * across);
      const depth = 0.058 * rounded(along) * rounded(across) * lumps;
      return [
        x,
        mix(roofAt(x), roofAt(Math.hypot(x, 0.035)), rounded(along)) + 0.012 + depth,
        along * (end + 0.008),
      ];
    }),
  );
  mesh.skin(rings, () => ({ color: [1, 1, 1], snow: 1 }), { closed: false, crease: Math.PI });
}

function addChimney(mesh: GeometryBuilder): void {
  block(mesh, [0.075, 0.27, -0.1], [0.145, 0.46, -0.03], { color: [0.34, 0.13, 0.09] });
  block(mesh, [0.066, 0.46, -0.109], [0.154, 0.485, -0.021], snowCapped([0.3, 0.29, 0.3]));
}

/** A block on a wall: half its width and height, and how far it stands out. */
function onWall(
  mesh: GeometryBuilder,
  [x, y, z]: Vec3,
  facing: Vec3,
  [width, height, out]: Vec3,
  material: Material | ((normal: Vec3) => Material),
): void {
  const [reachX, reachZ] = facing[0] === 0 ? [width, out] : [out, width];
  block(mesh, [x - reachX, y - height, z - reachZ], [x + reachX, y + height, z + reachZ], material);
}

function addWindows(mesh: GeometryBuilder): void {
  for (const { position, facing } of WINDOWS) {
    const [x, y, z] = position;
    const half = y > EAVES ? 0.027 : 0.04;
    // The frame, the pane, two glazing bars, and snow on the sill.
    onWall(mesh, position, facing, [half + 0.009, half + 0.009, 0.006], TRIM);
    onWall(mesh, position, facing, [half, half, 0.009], PANE);
    onWall(mesh, position, facing, [0.0035, half, 0.012], { color: TIMBER });
    onWall(mesh, position, facing, [half, 0.0035, 0.012], { color: TIMBER });
    onWall(mesh, [x, y - half - 0.012, z], facing, [half + 0.015, 0.006, 0.022], {
      color: [1, 1, 1],
      snow: 1,
    });
  }
}

function addDoor(mesh: GeometryBuilder): void {
  const door: Vec3 = [-0.075, 0.07, HALF_LENGTH];
  onWall(mesh, door, [0, 0, 1], [0.05, 0.098, 0.006], TRIM);
  onWall(mesh, door, [0, 0, 1], [0.041, 0.09, 0.01], { color: [0.5, 0.035, 0.025] });
  // A wreath.
  for (const share of steps(9).slice(1)) {
    const across = Math.cos(2 * Math.PI * share);
    const up = Math.sin(2 * Math.PI * share);
    ball(mesh, [door[0] + 0.018 * across, 0.115 + 0.018 * up, HALF_LENGTH + 0.012], 0.008, {
      color: [0.04, 0.2, 0.07],
    });
  }
}

export function buildCottage(pace: Pace): Promise<Geometry> {
  return withCoarseInSteps([addWalls, addRoof, addChimney, addWindows, addDoor], pace);
}
