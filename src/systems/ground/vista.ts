// Chooses where a scene opens on a user's heightmap: on level ground, with a view.
import type { Pose } from '../../core/camera/view.ts';
import type { Heightmap } from '../../core/files/forms.ts';
import { direction, radians, type Vec2 } from '../../core/math.ts';
import type { Terrain } from '../../core/terrain.ts';

/** The search tries a grid of this many sites along each side of the map. */
const SITES_ACROSS = 96;
/** If none is level, it searches again within the cells of this many of the least tilted. */
const REFINED_CELLS = 250;
/** Sites along each side of such a cell. */
const SITES_ACROSS_CELL = 5;
/** The views from at most this many level sites are compared. */
const MOST_COMPARED = 1500;
/** The share of the map's width that is searched: at its edges, the mirroring makes any slope look level. */
const SEARCHED = 0.96;
/** Slopes under this count as level. */
const LEVEL = Math.tan(radians(4));
/** Metres around the spot that should be level enough to roll on. */
const FOOTING = 8;
/** Metres from the spot back to the camera. */
const STAND_BACK = 9;
/** Metres above the snow of the camera, and of the point over the spot that it looks at. */
const CAMERA_HEIGHT = 3.6;
const TARGET_HEIGHT = 2.3;
/** Metres above the snow from which a site's view is judged. */
const EYE_HEIGHT = 3;
/** The steepest that a summit may rise over the eye and still be in the picture. */
const HIGHEST_IN_VIEW = Math.tan(radians(15));
/** Shares of the way to the feature at which the land in between is sampled. */
const SAMPLED_SHARES = [0.004, 0.012, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];
/** This many of those, up to half way, are foreground that may hide a summit. The rest are its own slopes. */
const FOREGROUND_SAMPLES = 10;
/** In a view's score: the weight of the part of a summit that is above the picture. */
const CROPPING_PENALTY = 3;
/** In a view's score: the weight of the slope down to a valley's bottom. */
const VALLEY_DEPTH_WEIGHT = 0.1;

interface Vista {
  spot: Vec2;
  /** The way to the land's main feature. */
  azimuth: number;
  /** A camera that looks over the spot at it. */
  pose: Pose;
}

interface Site {
  at: Vec2;
  height: number;
  tilt: number;
}

function overlook(terrain: Terrain, [x, z]: Vec2, azimuth: number): Pose {
  const [dx, , dz] = direction(azimuth);
  const [eyeX, eyeZ] = [x - dx * STAND_BACK, z - dz * STAND_BACK];
  const level = terrain.surfaceAt(x, z);
  return {
    position: [eyeX, Math.max(level, terrain.surfaceAt(eyeX, eyeZ)) + CAMERA_HEIGHT, eyeZ],
    target: [x, level + TARGET_HEIGHT, z],
  };
}

/** The middles of the cells of a rectangle around a point, which is cut into `across` by `across` of them. */
function gridAround([x, z]: Vec2, [width, depth]: Vec2, across: number): Vec2[] {
  const share = (step: number): number => (step + 0.5) / across - 0.5;
  return Array.from({ length: across ** 2 }, (_, index) => [
    x + share(index % across) * width,
    z + share(Math.floor(index / across)) * depth,
  ]);
}

function measureSites(terrain: Terrain, { size, depth }: Heightmap, spots: Vec2[]): Site[] {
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
    // Ground that is level over the whole footing may still be rough within it.
    const tilt = wide < LEVEL ? Math.max(wide, tiltOver(footing / 8)) : wide;
    return { at: [x, z], height, tilt };
  });
}

/** How much of the picture's height a feature fills from a site, as a slope. Less, if the land in between hides it. */
function scoreOfView(
  terrain: Terrain,
  { at: [x, z], height }: Site,
  feature: Site,
  isSummit: boolean,
): number {
  const [dx, dz] = [feature.at[0] - x, feature.at[1] - z];
  const range = Math.max(Math.hypot(dx, dz), 1);
  const slopes = SAMPLED_SHARES.map(
    (share) => (terrain.surfaceAt(x + share * dx, z + share * dz) - height - EYE_HEIGHT) / (share * range),
  );
  const toFeature = slopes.at(-1) ?? 0;
  if (isSummit) {
    const shown = toFeature - Math.max(...slopes.slice(0, FOREGROUND_SAMPLES), 0);
    return shown - CROPPING_PENALTY * Math.max(toFeature - HIGHEST_IN_VIEW, 0);
  }
  // Over a valley, the view is open below the shallowest of the slopes down into it.
  const nearby = Math.max(...slopes.filter((_, at) => (SAMPLED_SHARES[at] ?? 0) * range > FOOTING));
  return Math.min(-nearby, HIGHEST_IN_VIEW) + VALLEY_DEPTH_WEIGHT * Math.min(-toFeature, HIGHEST_IN_VIEW);
}

/** Finds level ground with a view of the summit, or of the deepest valley if that stands out more. */
export function findVista(terrain: Terrain, map: Heightmap): Vista {
  const searched: Vec2 = [SEARCHED * map.size, SEARCHED * map.depth];
  const sites = measureSites(terrain, map, gridAround([0, 0], searched, SITES_ACROSS));
  const byHeight = sites.toSorted((a, b) => a.height - b.height);
  const quantile = (share: number): Site => byHeight[Math.floor(share * (sites.length - 1))] as Site;
  const low = quantile(0);
  const median = quantile(0.5);
  const high = quantile(1);
  if (high.height === low.height)
    return { spot: [0, 0], azimuth: -Math.PI / 2, pose: overlook(terrain, [0, 0], -Math.PI / 2) };
  const isSummit = high.height - median.height >= median.height - low.height;
  const feature = isSummit ? high : low;

  if (!sites.some(({ tilt }) => tilt < LEVEL)) {
    const cell: Vec2 = [searched[0] / SITES_ACROSS, searched[1] / SITES_ACROSS];
    const best = sites.toSorted((a, b) => a.tilt - b.tilt).slice(0, REFINED_CELLS);
    const finerSpots = best.flatMap(({ at }) => gridAround(at, cell, SITES_ACROSS_CELL));
    sites.push(...measureSites(terrain, map, finerSpots));
  }
  const level = sites.filter(({ tilt }) => tilt < LEVEL);
  const stride = Math.ceil(level.length / MOST_COMPARED);
  const candidates =
    level.length > 0
      ? level.filter((_, at) => at % stride === 0)
      : [sites.reduce((a, b) => (b.tilt < a.tilt ? b : a))];
  const scores = candidates.map((site) => scoreOfView(terrain, site, feature, isSummit));
  const { at: spot } = candidates[scores.indexOf(Math.max(...scores))] ?? median;
  const azimuth = Math.atan2(feature.at[1] - spot[1], feature.at[0] - spot[0]);
  return { spot, azimuth, pose: overlook(terrain, spot, azimuth) };
}
