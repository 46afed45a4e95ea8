// The winter scene in the globe, as one mesh. The globe's centre is the origin, and its radius is 1.
import type { Bounds } from '../../core/files/placing.ts';
import {
  axesOf,
  type BuildStep,
  type Geometry,
  type GeometryBuilder,
  type Placement,
  place,
  turn,
  withCoarseInSteps,
} from '../../core/geometry.ts';
import { add, direction, radians, scale, smoothstep, type Vec2, type Vec3 } from '../../core/math.ts';
import type { Pace } from '../../core/pacing.ts';
import { buildCottage, WINDOWS } from './cottage.ts';
import { ball, lathe, revolved, steps } from './shapes.ts';

/** Where the ground meets the glass. */
export const RIM_HEIGHT = -0.62;
const RIM_RADIUS = Math.sqrt(1 - RIM_HEIGHT ** 2);
const KNOLL_HEIGHT = -0.45;

const COTTAGE_AT: Vec2 = [-0.03, -0.1];
/** Its roof stays below the globe's centre. */
const COTTAGE_SIZE = 0.92;
const COTTAGE_YAW = radians(24);
const LANTERN_AT: Vec2 = [0.33, 0.3];
const LANTERN_HEIGHT = 0.25;
const SNOWMAN_AT: Vec2 = [-0.41, 0.3];
const SPOUT_AT: Vec2 = [0.08, 0.4];

interface Fir {
  at: Vec2;
  height: number;
}

const FIRS: Fir[] = [
  { at: [0.42, -0.2], height: 0.9 },
  { at: [-0.44, -0.2], height: 0.72 },
  { at: [0.13, -0.5], height: 0.98 },
  { at: [-0.25, -0.5], height: 0.8 },
  { at: [0.57, 0.1], height: 0.46 },
  { at: [-0.6, 0.06], height: 0.38 },
];

interface Lamp {
  position: Vec3;
  /** For a window. */
  facing?: Vec3;
  strength: number;
}

/** A knoll with a level top, and drifts on its flanks. */
function groundAt([x, z]: Vec2): Vec3 {
  const outward = Math.hypot(x, z) / RIM_RADIUS;
  const drifts =
    Math.sin(7 * x + 2 * Math.sin(5 * z)) * Math.sin(8 * z + 1) + 0.35 * Math.sin(19 * x - 13 * z);
  const lumps = 0.02 * drifts * smoothstep(0.2, 0.6, outward) * (1 - outward ** 6);
  return [x, KNOLL_HEIGHT + (RIM_HEIGHT - KNOLL_HEIGHT) * outward ** 3.2 + lumps, z];
}

/** Where the fountain comes out of the ground. */
export const SPOUT = add(groundAt(SPOUT_AT), [0, 0.02, 0]);

const COTTAGE: Placement = { position: groundAt(COTTAGE_AT), axes: axesOf(direction(COTTAGE_YAW)) };

export const LAMPS: Lamp[] = [
  ...WINDOWS.map(({ position, facing }) => ({
    position: place(COTTAGE, add(scale(position, COTTAGE_SIZE), scale(facing, 0.025))),
    facing: turn(COTTAGE, facing),
    strength: 0.03,
  })),
  { position: add(groundAt(LANTERN_AT), [0, LANTERN_HEIGHT + 0.02, 0]), strength: 0.14 },
];

function addGround(mesh: GeometryBuilder, firs: Fir[]): void {
  const radii = steps(mesh.isCoarse ? 11 : 36).map((share): Vec2 => [RIM_RADIUS * (1 - share), 0]);
  const rings = revolved(radii, mesh.isCoarse ? 30 : 108).map((ring) =>
    ring.map(([x, , z]) => groundAt([x, z])),
  );
  // Ambient occlusion: the ground is darker around each fir, and around the cottage.
  const occluders = [
    ...firs.map(({ at, height }) => ({ at, radius: 0.24 * height })),
    { at: COTTAGE_AT, radius: 0.3 },
  ];
  const opennessAt = ([x, , z]: Vec3): number => {
    let openness = 1;
    for (const { at, radius } of occluders) {
      const radii = Math.hypot(x - at[0], z - at[1]) / radius;
      openness *= 1 - 0.5 * Math.exp(-(radii ** 3));
    }
    return openness;
  };
  mesh.skin(
    rings,
    (ring, index) => ({ color: [1, 1, 1], snow: 1, openness: opennessAt(rings[ring]?.[index] ?? [0, 0, 0]) }),
    { crease: Math.PI },
  );
}

function addLantern(mesh: GeometryBuilder): void {
  const foot = groundAt(LANTERN_AT);
  const top = add(foot, [0, LANTERN_HEIGHT, 0]);
  const iron = { color: [0.02, 0.02, 0.025] } as const;
  const post = steps(6).map((share): Vec2 => [share < 0.2 ? 0.013 : 0.0065, LANTERN_HEIGHT * share]);
  lathe(mesh, [[0.016, -0.02], ...post, [0.016, LANTERN_HEIGHT]], foot, iron);
  const glass: Vec2[] = [
    [0.014, 0],
    [0.023, 0.045],
  ];
  const lid: Vec2[] = [
    [0, 0.043],
    [0.031, 0.043],
    [0.028, 0.052],
  ];
  const snowCap: Vec2[] = [
    [0.029, 0.051],
    [0.02, 0.066],
    [0, 0.075],
  ];
  lathe(mesh, glass, top, { color: [1, 0.55, 0.16], glow: 4.5 });
  lathe(mesh, lid, top, iron);
  lathe(mesh, snowCap, top, { ...iron, snow: 1 });
}

function addSnowman(mesh: GeometryBuilder): void {
  const at = (offset: Vec3): Vec3 => add(groundAt(SNOWMAN_AT), offset);
  const snow = { color: [1, 1, 1], snow: 1 } as const;
  const coal = { color: [0.015, 0.015, 0.02] } as const;
  const carrot = { color: [0.9, 0.25, 0.02] } as const;
  const scarf: Vec2[] = [
    [0.034, 0.138],
    [0.04, 0.148],
    [0.028, 0.16],
  ];
  const hat: Vec2[] = [
    [0, 0.198],
    [0.038, 0.198],
    [0.038, 0.203],
    [0.022, 0.203],
    [0.024, 0.24],
    [0, 0.24],
  ];
  const eyes: Vec3[] = [
    [-0.004, 0.183, 0.031],
    [0.018, 0.183, 0.026],
  ];
  const buttons: Vec3[] = [
    [0.011, 0.118, 0.044],
    [0.013, 0.075, 0.05],
  ];

  ball(mesh, at([0, 0.04, 0]), 0.062, snow);
  ball(mesh, at([0, 0.115, 0]), 0.046, snow);
  ball(mesh, at([0, 0.175, 0]), 0.033, snow);
  lathe(mesh, scarf, at([0, 0, 0]), { color: [0.6, 0.03, 0.03] });
  lathe(mesh, hat, at([0, 0, 0]), coal);
  for (const offset of [...eyes, ...buttons]) ball(mesh, at(offset), 0.0048, coal);
  ball(mesh, at([0.009, 0.173, 0.035]), 0.007, carrot);
}

/** `fir` is of height 1. A figurine's bounds take the place of the cottage and its lights, and of whatever else is in the way. */
export async function buildFigures(
  fir: Geometry,
  figurine: Bounds | undefined,
  pace: Pace,
): Promise<Geometry> {
  const isClearOfFigurine = ([x, z]: Vec2, radius: number): boolean =>
    !figurine || Math.max(Math.abs(x) - figurine.size[0] / 2, Math.abs(z) - figurine.size[2] / 2) > radius;
  const firs = FIRS.filter(({ at, height }) => isClearOfFigurine(at, 0.14 * height));

  const parts: BuildStep[] = [(mesh) => addGround(mesh, firs)];
  for (const [index, { at, height }] of firs.entries()) {
    const placement = { position: add(groundAt(at), [0, -0.03, 0]), axes: axesOf(direction(2 * index)) };
    parts.push((mesh) => mesh.include(fir, placement, height));
  }
  if (isClearOfFigurine(SNOWMAN_AT, 0.07)) parts.push(addSnowman);
  if (!figurine) {
    const cottage = await buildCottage(pace);
    parts.push((mesh) => mesh.include(cottage, COTTAGE, COTTAGE_SIZE), addLantern);
  }
  return withCoarseInSteps(parts, pace);
}
