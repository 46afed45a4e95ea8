import type { Pose } from '../../core/camera/view.ts';
import type { Heightmap } from '../../core/files/forms.ts';
import { direction, radians, type Vec2 } from '../../core/math.ts';
import type { Terrain } from '../../core/terrain.ts';

/** Places tried along each side. If none is level, so many of the best have so many more tried along each side of their cells. */
const SEARCH = { across: 96, refined: 250, acrossCell: 5 };
/** At most so many level places are compared. */
const MOST_COMPARED = 1500;
/** The share of the map that they cover: at its edges, the mirroring makes any slope look level. */
const SEARCHED = 0.96;
const LEVEL = Math.tan(radians(4));
/** Metres around the spot that should be level enough to roll on. */
const FOOTING = 8;
/** Metres from the spot to the camera, and from the ground to it. */
const STAND_BACK = 9;
const EYE_HEIGHT = 3;
/** The steepest that a summit may rise over the eye and still be in the picture. */
const HIGHEST_IN_VIEW = Math.tan(radians(15));
/** Shares of the way to the feature at which the land in between is looked at. */
const SIGHTINGS = [0.004, 0.012, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];

interface Vista {
  spot: Vec2;
  /** The way to the land's main feature. */
  azimuth: number;
  /** A camera that looks over the spot at it. */
  pose: Pose;
}

interface Place {
  at: Vec2;
  height: number;
  tilt: number;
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

/** The middles of the cells of a square of some sides, around a place. */
function gridAround([x, z]: Vec2, [width, depth]: Vec2, across: number): Vec2[] {
  const share = (step: number): number => (step + 0.5) / across - 0.5;
  return Array.from({ length: across ** 2 }, (_, index) => [
    x + share(index % across) * width,
    z + share(Math.floor(index / across)) * depth,
  ]);
}

function survey(terrain: Terrain, { size, depth }: Heightmap, spots: Vec2[]): Place[] {
  const footing = Math.min(FOOTING, Math.min(size, depth) / 40);
  return spots.map(([x, z]) => {
    const height = terrain.surfaceAt(x, z);
    const rise = (dx: number, dz: number): number =>
      Math.max(
        Math.abs(terrain.surfaceAt(x + dx, z + dz) - height),
        Math.abs(terrain.surfaceAt(x - dx, z - dz) - height),
      );
    const tiltOver = (reach: number): number => Math.hypot(rise(reach, 0), rise(0, reach)) / reach;
    const wide = tiltOver(footing);
    return { at: [x, z], height, tilt: wide < LEVEL ? Math.max(wide, tiltOver(footing / 8)) : wide };
  });
}

/** How much of the picture's height a feature fills from a place, as a slope. Less, if the land in between hides it. */
function viewOf(terrain: Terrain, { at: [x, z], height }: Place, feature: Place, isSummit: boolean): number {
  const [dx, dz] = [feature.at[0] - x, feature.at[1] - z];
  const range = Math.max(Math.hypot(dx, dz), 1);
  const slopes = SIGHTINGS.map(
    (share) => (terrain.surfaceAt(x + share * dx, z + share * dz) - height - EYE_HEIGHT) / (share * range),
  );
  const toFeature = slopes.at(-1) ?? 0;
  if (isSummit) {
    const shown = toFeature - Math.max(...slopes.slice(0, 10), 0);
    return shown - 3 * Math.max(toFeature - HIGHEST_IN_VIEW, 0);
  }
  // Over a valley, the view is open below the shallowest of the slopes down into it.
  const nearby = Math.max(...slopes.filter((_, at) => (SIGHTINGS[at] ?? 0) * range > FOOTING));
  return Math.min(-nearby, HIGHEST_IN_VIEW) + 0.1 * Math.min(-toFeature, HIGHEST_IN_VIEW);
}

/** Finds level ground with a view of the summit, or of the deepest valley if that stands out more. */
export function findVista(terrain: Terrain, map: Heightmap): Vista {
  const searched: Vec2 = [SEARCHED * map.size, SEARCHED * map.depth];
  const places = survey(terrain, map, gridAround([0, 0], searched, SEARCH.across));
  const byHeight = places.toSorted((a, b) => a.height - b.height);
  const [low, usual, high] = [0, 0.5, 1].map(
    (share) => byHeight[Math.floor(share * (places.length - 1))],
  ) as [Place, Place, Place];
  if (high.height === low.height)
    return { spot: [0, 0], azimuth: -Math.PI / 2, pose: overlook(terrain, [0, 0], -Math.PI / 2) };
  const isSummit = high.height - usual.height >= usual.height - low.height;
  const feature = isSummit ? high : low;

  if (!places.some(({ tilt }) => tilt < LEVEL)) {
    const cell: Vec2 = [searched[0] / SEARCH.across, searched[1] / SEARCH.across];
    const best = places.toSorted((a, b) => a.tilt - b.tilt).slice(0, SEARCH.refined);
    places.push(
      ...survey(
        terrain,
        map,
        best.flatMap(({ at }) => gridAround(at, cell, SEARCH.acrossCell)),
      ),
    );
  }
  const level = places.filter(({ tilt }) => tilt < LEVEL);
  const stride = Math.ceil(level.length / MOST_COMPARED);
  const candidates =
    level.length > 0
      ? level.filter((_, at) => at % stride === 0)
      : [places.reduce((a, b) => (b.tilt < a.tilt ? b : a))];
  const scores = candidates.map((place) => viewOf(terrain, place, feature, isSummit));
  const { at: spot } = candidates[scores.indexOf(Math.max(...scores))] ?? usual;
  const azimuth = Math.atan2(feature.at[1] - spot[1], feature.at[0] - spot[0]);
  return { spot, azimuth, pose: overlook(terrain, spot, azimuth) };
}
