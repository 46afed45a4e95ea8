// Which series are compared with which, and how.
import type { Point } from './results.ts';
import { labelOf, seriesOf } from './series.ts';
import { type Estimate, estimate } from './statistics.ts';

/** Pictures whose light differs by more than this share are not the same job. */
const SAME_LIGHT = 0.15;
/** Sampling goes on until an interval lies within this share of its ratio. */
export const SETTLED = 0.15;
/** Stands for a time that is lost in the noise, so that it can be divided by. */
const LEAST_MS = 1e-6;
/** A ratio above this has been divided by such a time. */
export const UNBOUNDED = 1e5;

/** The time of one point over that of another. */
export interface Ratio {
  what: string;
  over: Point;
  under: Point;
  /** Its time is first taken off both. */
  less?: Point;
  /** Where both draw: the light of `over` as a share of that of `under`. */
  light?: number;
}

export const isFair = ({ light = 1 }: Ratio): boolean => Math.abs(light - 1) <= SAME_LIGHT;

/** Series take turns, so their samples pair up, and what slows both of a pair cancels. */
export function estimateOf({ over, under, less }: Pick<Ratio, 'over' | 'under' | 'less'>): Estimate {
  const pairs = Math.min(...[over, under, less ?? under].map(({ batchMs }) => batchMs.length));
  const flakes = under.count / over.count;
  const ratioAt = (turn: number): number => {
    const overMs = over.batchMs[turn] ?? 0;
    const underMs = under.batchMs[turn] ?? 0;
    // Noise can make the sample to take off the slowest of the three. The pair must still tell which of its two is faster.
    const lessMs = Math.min(less?.batchMs[turn] ?? 0, overMs, underMs);
    return (flakes * Math.max(overMs - lessMs, LEAST_MS)) / Math.max(underMs - lessMs, LEAST_MS);
  };
  return estimate(Array.from({ length: pairs }, (_, turn) => ratioAt(turn)));
}

/** How far its interval reaches from it, as a share of it. */
function doubtOf(ratio: Ratio): number {
  const { median, low, high } = estimateOf(ratio);
  return Math.max(high - median, median - low) / median;
}

export const isSettled = (ratio: Ratio): boolean => doubtOf(ratio) <= SETTLED;

/** The other peers that may yet prove faster than the one in a ratio. */
export function closeRivalsOf({ over, under }: Ratio, points: Point[]): Point[] {
  const isPeer = ({ series }: Point): boolean => seriesOf(series)?.peerOf === under.series;
  const mayBeFaster = (rival: Point): boolean => estimateOf({ over: rival, under: over }).low < 1;
  if (!isPeer(over)) return [];
  return points.filter((point) => point !== over && isPeer(point) && mayBeFaster(point));
}

function lightRatio(over: Point, under: Point, background = 0): number | undefined {
  if (over.light === undefined || under.light === undefined) return undefined;
  return over.light === under.light ? 1 : (over.light - background) / (under.light - background);
}

/** Against the fastest peer that draws the same picture, and any faster one that does not. */
function againstPeers(own: Point, points: Point[]): Ratio[] {
  const bare = points.find(({ series }) => series === 'bare');
  const ratios = points
    .filter(({ series }) => seriesOf(series)?.peerOf === own.series)
    // By their paired samples, since a peer that left the turns early may have met a quieter machine.
    .sort((a, b) => estimateOf({ over: a, under: b }).median - 1)
    .map((peer) => ({
      what: `${labelOf(own.series)}'s frame rate against the fastest peer, ${labelOf(peer.series)}`,
      over: peer,
      under: own,
      light: lightRatio(peer, own, bare?.light),
    }));
  const fair = ratios.find(isFair);
  if (!fair) return ratios.slice(0, 1);
  const added = bare
    ? [{ ...fair, what: "the time that its snow adds to the street, against hybrid's", less: bare }]
    : [];
  return [...ratios.slice(0, ratios.indexOf(fair) + 1), ...added];
}

export const peerRatiosAmong = (points: Point[]): Ratio[] =>
  points.flatMap((own) => againstPeers(own, points));

/** `points` are of one count. */
export function ratiosAmong(points: Point[]): Ratio[] {
  const pair = (what: string, ...names: string[]): Ratio[] => {
    const [over, under] = names.map((name) => points.find(({ series }) => series === name));
    return over && under ? [{ what, over, under, light: lightRatio(over, under) }] : [];
  };
  return [
    ...peerRatiosAmong(points),
    ...pair("hybrid's frame rate against quads", 'quads', 'hybrid'),
    ...pair("the simulation's time against the limit", 'simulation', 'limit'),
  ];
}
