// Chooses where a new model, lamp, emitter or cloud goes. It scores candidate positions on the ground by how well
// the camera would show them, and takes the cheapest. Points of the picture run from -1 to 1 each way, y up.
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

/** The x and y in the picture through which rays are cast, to find candidates on the terrain. */
const COLUMNS = [-0.8, -0.65, -0.5, -0.35, -0.2, 0, 0.2, 0.35, 0.5, 0.65, 0.8];
const ROWS = [-0.6, -0.2, 0.2];
/**
 * Each column also has candidates at distances in a geometric series: its first term in metres, its ratio and
 * its length.
 */
const NEAREST_RANGE = 4;
const RANGE_RATIO = 1.15;
const RANGE_COUNT = 45;
/** The ideal distance to an object, as a multiple of its size. */
const BEST_RANGE_IN_SIZES = 2.6;
/** In metres: the ideal distance to a small object. */
const LEAST_BEST_RANGE = 7;
/** An object should stay within this share of the picture's width and height. */
const SAFE_AREA = 0.92;
/** The lowest y in the picture for an object's foot. The readings and the buttons cover what is below. */
const LOWEST_FOOT = -0.45;
/** In metres: the least gap between the footprints of two objects. */
const GAP = 0.5;
/** In metres from the eye: how far away trees and rocks are taken into account. */
const PLANTS_REACH = 50;
/** A footprint's circle is wider than the object in it, which hides only this share of its width. */
const SOLID_SHARE = 0.6;
/** The test for terrain in the way stops at this share of the distance, so that it misses the ground at the object. */
const SIGHT_LINE_SHARE = 0.9;
/** The weight of each flaw of a position. For scale, being e times too near or too far costs 1. */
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
/** In metres above the snow. */
const LAMP_HEIGHT = 2;
/** In a scene with no ground, a new lamp goes at this point of the picture. */
const LAMP_POINT: Vec2 = [-0.4, 0.4];

/** In degrees: 0 is +x and 90 is +z. */
export function headingOf({ rayThrough }: Outlook): number {
  // Above the middle, so that a camera which looks straight down has a heading too.
  const [x, , z] = rayThrough([0, 0.1]);
  return wrap(Math.atan2(z, x) / radians(1), 360);
}

function candidatesIn({ eye, rayThrough }: Outlook, terrain: Terrain): Vec2[] {
  const farthest = NEAREST_RANGE * RANGE_RATIO ** RANGE_COUNT;
  return COLUMNS.flatMap((column) => {
    const [x, , z] = rayThrough([column, 0]);
    const along = normalize([x, 0, z], [0, 0, -1]);
    const atRanges = Array.from({ length: RANGE_COUNT }, (_, step) =>
      add(eye, scale(along, NEAREST_RANGE * RANGE_RATIO ** step)),
    );
    const rayHits = ROWS.map((row) => raycast(terrain, eye, rayThrough([column, row]), 10 * farthest));
    return [...atRanges, ...rayHits].flatMap((place): Vec2[] =>
      place ? [[roundedTo(place[0], 1), roundedTo(place[2], 1)]] : [],
    );
  });
}

/** How a footprint appears from the eye, in the horizontal plane. Angles are in radians. */
interface AngularExtent {
  range: number;
  bearing: number;
  halfAngle: number;
}

function angularExtentOf(eye: Vec3, { x, z, radius }: Obstacle): AngularExtent {
  const range = Math.hypot(x - eye[0], z - eye[2]);
  return {
    range,
    bearing: Math.atan2(z - eye[2], x - eye[0]),
    halfAngle: Math.atan2(SOLID_SHARE * radius, range),
  };
}

/** The share of the farther footprint's width that the nearer one hides, and whether `own` is the farther. */
function overlapOf(eye: Vec3, own: Obstacle, other: Obstacle): { share: number; isBehind: boolean } {
  const first = angularExtentOf(eye, own);
  const second = angularExtentOf(eye, other);
  const angleBetween = Math.abs(wrap(first.bearing - second.bearing + Math.PI, 2 * Math.PI) - Math.PI);
  const narrowerAngle = 2 * Math.min(first.halfAngle, second.halfAngle);
  const sharedAngle = clamp(first.halfAngle + second.halfAngle - angleBetween, 0, narrowerAngle);
  const isBehind = second.range < first.range;
  const farther = isBehind ? first : second;
  return { share: sharedAngle / (2 * farther.halfAngle), isBehind };
}

/**
 * The cost of being cut off by the picture's edge, too near or too far, or under the controls. Infinite
 * behind the eye.
 */
function costOfFraming({ eye, pointOf }: Outlook, foot: Vec3, radius: number, height: number): number {
  const [x, , z] = normalize(subtract(foot, eye));
  const side = scale(normalize([-z, 0, x], [1, 0, 0]), radius);
  const top = add(foot, [0, height, 0]);
  let cost = 0;
  for (const corner of [add(foot, side), subtract(foot, side), top]) {
    const point = pointOf(corner);
    if (!point) return Infinity;
    cost += COSTS.cutOff * Math.max(Math.abs(point[0]) - SAFE_AREA, Math.abs(point[1]) - SAFE_AREA, 0);
  }
  const best = Math.max(BEST_RANGE_IN_SIZES * Math.max(2 * radius, height), LEAST_BEST_RANGE);
  const range = length(subtract(foot, eye));
  const [right = 0, up = 0] = pointOf(foot) ?? [];
  const covered = COSTS.underPane * Math.max(right, 0) + COSTS.underFooter * Math.max(LOWEST_FOOT - up, 0);
  return cost + Math.abs(Math.log(range / best)) + covered;
}

/** The cost of touching, hiding or being hidden by other objects. */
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

/**
 * Finds level, free ground where an object of this size is wholly in view. `others` are placed but not yet in
 * the scene.
 */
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
    const terrainInWay = raycast(
      terrain,
      eye,
      normalize(toMiddle),
      SIGHT_LINE_SHARE * (length(toMiddle) - radius),
    );
    const tilt = 1 - normalAt(terrain, x, z, Math.max(radius, 1))[1];
    const neighbours = costOfNeighbours(eye, { x, z, radius }, subjects, plants);
    return framing + neighbours + (terrainInWay ? COSTS.behindLand : 0) + COSTS.steep * tilt;
  };
  const candidates = candidatesIn(outlook, terrain);
  const costs = candidates.map(costOf);
  const [x, z] = candidates[costs.indexOf(Math.min(...costs))] as Vec2;
  return { x, z, radius };
}

/** A position for a new lamp. `lamps` are the positions of the existing ones. `target` is what the camera looks at. */
export function lampInView(outlook: Outlook, lamps: Vec3[], target: Vec3): Vec3 {
  const { eye, terrain, rayThrough } = outlook;
  const rounded = ([x, y, z]: Vec3): Vec3 => [roundedTo(x, 1), roundedTo(y, 1), roundedTo(z, 1)];
  if (!terrain) return rounded(add(eye, scale(rayThrough(LAMP_POINT), length(subtract(target, eye)))));
  const others = lamps.map(([x, , z]) => ({ x, z, radius: 1 }));
  const { x, z } = placeInView(outlook, [1, LAMP_HEIGHT, 1], others);
  return rounded([x, terrain.surfaceAt(x, z) + LAMP_HEIGHT, z]);
}
