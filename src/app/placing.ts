// Finds a place in the picture for something new.
import {
  add,
  clamp,
  length,
  normalize,
  radians,
  roundedTo,
  scale,
  subtract,
  type Vec2,
  type Vec3,
  wrap,
} from '../core/math.ts';
import { normalAt, type Obstacle, raycast, type Terrain } from '../core/terrain.ts';
import type { Outlook } from '../runtime/editor.ts';

/** Columns and rows of the picture at which places are tried. */
const COLUMNS = [-0.8, -0.65, -0.5, -0.35, -0.2, 0, 0.2, 0.35, 0.5, 0.65, 0.8];
const ROWS = [-0.6, -0.2, 0.2];
/** Along each column, places are tried from the nearest, in metres, each so many times as far as the last. */
const NEAREST = 4;
const RANGE_RATIO = 1.15;
const RANGES = 45;
/** A thing looks best from so many times its size, and from no less than so many metres. */
const BEST_RANGE = 2.6;
const LEAST_BEST_RANGE = 7;
/** It should keep within this share of the picture. */
const FRAME = 0.92;
/** Its foot should be no lower in the picture, from -1 to 1: the readings and the buttons are at the bottom. */
const LOWEST_FOOT = -0.45;
/** In metres. */
const GAP = 0.5;
const PLANTS_REACH = 50;
/** A circle on the ground is wider than what stands in it, which hides this share of its width. */
const SOLID_SHARE = 0.6;
/** What each flaw of a place costs. Being e times too near or too far costs 1. */
const COSTS = {
  cutOff: 20,
  overlapping: 40,
  behindLand: 15,
  hidden: 5,
  hiding: 2.5,
  behindPlant: 1.5,
  steep: 40,
  underPane: 0.5,
  underFooter: 8,
};
/** A lamp hangs so many metres above the snow. */
const LAMP_HEIGHT = 2;
/** With no ground, it goes at this point of the picture. */
const LAMP_POINT: Vec2 = [-0.4, 0.4];

/** In degrees: 0 is +x and 90 is +z. */
export function headingOf({ rayThrough }: Outlook): number {
  // Above the middle, so that a camera which looks straight down has a heading too.
  const [x, , z] = rayThrough([0, 0.1]);
  return wrap(Math.atan2(z, x) / radians(1), 360);
}

function candidatesIn({ eye, rayThrough }: Outlook, terrain: Terrain): Vec2[] {
  const farthest = NEAREST * RANGE_RATIO ** RANGES;
  return COLUMNS.flatMap((column) => {
    const [x, , z] = rayThrough([column, 0]);
    const along = normalize([x, 0, z], [0, 0, -1]);
    const ranged = Array.from({ length: RANGES }, (_, step) =>
      add(eye, scale(along, NEAREST * RANGE_RATIO ** step)),
    );
    const seen = ROWS.map((row) => raycast(terrain, eye, rayThrough([column, row]), 10 * farthest));
    return [...ranged, ...seen].flatMap((place): Vec2[] =>
      place ? [[roundedTo(place[0], 1), roundedTo(place[2], 1)]] : [],
    );
  });
}

/** The share of the farther circle's width that the nearer one hides, and whether `other` is the nearer. */
function overlapOf(eye: Vec3, own: Obstacle, other: Obstacle): { share: number; isBehind: boolean } {
  const [first, second] = [own, other].map(({ x, z, radius }) => {
    const range = Math.hypot(x - eye[0], z - eye[2]);
    return {
      range,
      bearing: Math.atan2(z - eye[2], x - eye[0]),
      half: Math.atan2(SOLID_SHARE * radius, range),
    };
  }) as [Sighting, Sighting];
  const apart = Math.abs(wrap(first.bearing - second.bearing + Math.PI, 2 * Math.PI) - Math.PI);
  const shared = clamp(first.half + second.half - apart, 0, 2 * Math.min(first.half, second.half));
  const isBehind = second.range < first.range;
  return { share: shared / (2 * (isBehind ? first : second).half), isBehind };
}

/** How a circle on the ground appears from the eye. Angles are in radians. */
interface Sighting {
  range: number;
  bearing: number;
  half: number;
}

function costOfFraming({ eye, pointOf }: Outlook, foot: Vec3, radius: number, height: number): number {
  const [x, , z] = normalize(subtract(foot, eye));
  const side = scale(normalize([-z, 0, x], [1, 0, 0]), radius);
  const top = add(foot, [0, height, 0]);
  let cost = 0;
  for (const corner of [add(foot, side), subtract(foot, side), top]) {
    const point = pointOf(corner);
    if (!point) return Infinity;
    cost += COSTS.cutOff * Math.max(Math.abs(point[0]) - FRAME, Math.abs(point[1]) - FRAME, 0);
  }
  const best = Math.max(BEST_RANGE * Math.max(2 * radius, height), LEAST_BEST_RANGE);
  const range = length(subtract(foot, eye));
  const [right = 0, up = 0] = pointOf(foot) ?? [];
  const covered = COSTS.underPane * Math.max(right, 0) + COSTS.underFooter * Math.max(LOWEST_FOOT - up, 0);
  return cost + Math.abs(Math.log(range / best)) + covered;
}

function costOfNeighbours(eye: Vec3, own: Obstacle, subjects: Obstacle[], plants: Obstacle[]): number {
  let cost = 0;
  for (const other of subjects) {
    if (Math.hypot(own.x - other.x, own.z - other.z) < own.radius + other.radius + GAP)
      cost += COSTS.overlapping;
    const { share, isBehind } = overlapOf(eye, own, other);
    cost += share * (isBehind ? COSTS.hidden : COSTS.hiding);
  }
  for (const plant of plants) {
    const { share, isBehind } = overlapOf(eye, own, plant);
    if (isBehind) cost += share * COSTS.behindPlant;
  }
  return cost;
}

/** Level, free ground where the camera shows all of something of a size. `others` are still to be stood up. */
export function placeInView(
  outlook: Outlook,
  [width, height, depth]: Vec3,
  others: Obstacle[] = [],
): Obstacle {
  const { eye, terrain } = outlook;
  const radius = Math.hypot(width, depth) / 2;
  if (!terrain) return { x: 0, z: 0, radius };
  const subjects = [...outlook.subjects, ...others];
  const plants = outlook.plantsNear(eye[0], eye[2], PLANTS_REACH);
  const costOf = ([x, z]: Vec2): number => {
    const foot: Vec3 = [x, terrain.surfaceAt(x, z), z];
    const framing = costOfFraming(outlook, foot, radius, height);
    if (framing === Infinity) return framing;
    const toMiddle = subtract(add(foot, [0, height / 2, 0]), eye);
    const land = raycast(terrain, eye, normalize(toMiddle), 0.9 * (length(toMiddle) - radius));
    const tilt = 1 - normalAt(terrain, x, z, Math.max(radius, 1))[1];
    const neighbours = costOfNeighbours(eye, { x, z, radius }, subjects, plants);
    return framing + neighbours + (land ? COSTS.behindLand : 0) + COSTS.steep * tilt;
  };
  const candidates = candidatesIn(outlook, terrain);
  const costs = candidates.map(costOf);
  const [x, z] = candidates[costs.indexOf(Math.min(...costs))] as Vec2;
  return { x, z, radius };
}

/** `lamps` are the places of those that are there already. `target` is what the camera looks at. */
export function lampInView(outlook: Outlook, lamps: Vec3[], target: Vec3): Vec3 {
  const { eye, terrain, rayThrough } = outlook;
  const rounded = ([x, y, z]: Vec3): Vec3 => [roundedTo(x, 1), roundedTo(y, 1), roundedTo(z, 1)];
  if (!terrain) return rounded(add(eye, scale(rayThrough(LAMP_POINT), length(subtract(target, eye)))));
  const others = lamps.map(([x, , z]) => ({ x, z, radius: 1 }));
  const { x, z } = placeInView(outlook, [1, LAMP_HEIGHT, 1], others);
  return rounded([x, terrain.surfaceAt(x, z) + LAMP_HEIGHT, z]);
}
