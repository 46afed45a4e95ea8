// How a camera pose answers to turning, zooming and flying.
import { add, clamp, cross, direction, length, normalize, scale, subtract, type Vec3 } from '../math.ts';
import type { Terrain } from '../terrain.ts';
import type { Pose } from './view.ts';

/** In radians: just short of straight up or down, where the picture would flip. */
const STEEPEST = 1.5;
/** The range of distances from the target, in metres. */
const CLOSEST = 0.3;
const FARTHEST = 50_000;
/** The camera stays this many metres above the snow. */
const CLEARANCE = 0.25;

function swung(offset: Vec3, azimuth: number, elevation: number): Vec3 {
  const rise = Math.atan2(offset[1], Math.hypot(offset[0], offset[2]));
  const heading = direction(
    Math.atan2(offset[2], offset[0]) + azimuth,
    clamp(rise + elevation, -STEEPEST, STEEPEST),
  );
  return scale(heading, length(offset));
}

/** Swings the camera around its target, by angles in radians. */
export function orbited({ position, target }: Pose, azimuth: number, elevation: number): Pose {
  return { position: add(target, swung(subtract(position, target), azimuth, elevation)), target };
}

/** Turns the camera on the spot, by angles in radians. */
export function turned({ position, target }: Pose, azimuth: number, elevation: number): Pose {
  return { position, target: add(position, swung(subtract(target, position), azimuth, elevation)) };
}

export function dollied({ position, target }: Pose, factor: number): Pose {
  const offset = subtract(position, target);
  const range = clamp(length(offset) * factor, CLOSEST, FARTHEST);
  return { position: add(target, scale(normalize(offset, [0, 0, 1]), range)), target };
}

export function shifted({ position, target }: Pose, by: Vec3): Pose {
  return { position: add(position, by), target: add(target, by) };
}

/** Moves the camera and its target, by metres to its right and ahead. */
export function flown(pose: Pose, rightward: number, ahead: number): Pose {
  const forward = normalize(subtract(pose.target, pose.position), [0, 0, -1]);
  const right = normalize(cross(forward, [0, 1, 0]), [1, 0, 0]);
  return shifted(pose, add(scale(right, rightward), scale(forward, ahead)));
}

export function aboveSnow(pose: Pose, terrain: Terrain | undefined): Pose {
  if (!terrain) return pose;
  const [x, y, z] = pose.position;
  return { position: [x, Math.max(y, terrain.surfaceAt(x, z) + CLEARANCE), z], target: pose.target };
}
