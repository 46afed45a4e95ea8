import type { Pose } from '../../core/camera/view.ts';
import { direction, type Vec2 } from '../../core/math.ts';
import type { Terrain } from '../../core/terrain.ts';

const CANDIDATES_ACROSS = 61;
const BEARINGS = 8;
/** Metres around the spot that should be level enough to roll on. */
const FOOTING = 8;
/** Metres from the spot to the camera. */
const STAND_BACK = 9;

interface Vista {
  spot: Vec2;
  /** A camera that looks over the spot at the view. */
  pose: Pose;
}

function overlook(terrain: Terrain, [x, z]: Vec2, azimuth: number): Pose {
  const [dx, , dz] = direction(azimuth);
  const [eyeX, eyeZ] = [x - dx * STAND_BACK, z - dz * STAND_BACK];
  const level = terrain.surfaceAt(x, z);
  return {
    position: [eyeX, Math.max(level, terrain.surfaceAt(eyeX, eyeZ)) + 3.6, eyeZ],
    target: [x, level + 2.3, z],
  };
}

/** Finds level ground near the middle of a map from which the land falls away, and the way to look from it. */
export function findVista(terrain: Terrain, size: number): Vista {
  let best = { at: [0, 0] as Vec2, azimuth: -Math.PI / 2, score: 0 };
  const coordinate = (index: number): number => (index / (CANDIDATES_ACROSS - 1) - 0.5) * 0.7 * size;
  for (let index = 0; index < CANDIDATES_ACROSS ** 2; index++) {
    const [x, z] = [coordinate(index % CANDIDATES_ACROSS), coordinate(Math.floor(index / CANDIDATES_ACROSS))];
    const here = terrain.surfaceAt(x, z);
    const rise = (dx: number, dz: number): number => terrain.surfaceAt(x + dx, z + dz) - here;
    const tilt =
      Math.max(...[FOOTING, -FOOTING].flatMap((step) => [Math.abs(rise(step, 0)), Math.abs(rise(0, step))])) /
      FOOTING;
    for (let bearing = 0; bearing < BEARINGS; bearing++) {
      const azimuth = (2 * Math.PI * bearing) / BEARINGS;
      const [dx, , dz] = direction(azimuth);
      // The shallowest of the slopes down to near, middle and far: the view is open below all of them.
      const fall = Math.min(
        ...[0.002, 0.006, 0.02, 0.06, 0.15].map(
          (share) => -rise(dx * share * size, dz * share * size) / (share * size),
        ),
      );
      const score = fall - 0.4 * tilt;
      if (score > best.score) best = { at: [x, z], azimuth, score };
    }
  }
  return { spot: best.at, pose: overlook(terrain, best.at, best.azimuth) };
}
