import { SERIES, type SeriesName } from './series.ts';
import { type Job, WORKLOADS, type WorkloadName } from './workloads.ts';

/** What to measure. */
export interface Plan extends Job {
  /** What to call this machine in charts. */
  machine: string;
  series: SeriesName[];
  /** Default: a log scale around the workload's own count. */
  counts?: number[];
  /** The longest frame to risk. Default: well inside the browser's GPU watchdog. */
  ceilingMs?: number;
  /** The most turns that a ratio gets to settle. */
  mostRounds?: number;
  /** True to end in about a minute: ratios get fewer turns, and a software adapter fewer counts. */
  quick?: boolean;
}

/** Windows resets a GPU that is busy for 2 s; Chromium gives a software adapter 10 s or more. */
export const CEILING_MS = { hardware: 400, software: 2000 };

/** In software a scene's pixels alone take most of the usual ceiling, so by default it has twice that. */
export function ceilingOf({ ceilingMs }: Plan, series: SeriesName, software: boolean): number {
  return ceilingMs ?? (software ? CEILING_MS.software * (SERIES[series].scene ? 2 : 1) : CEILING_MS.hardware);
}

export const MOST_ROUNDS = { full: 40, quick: 15 };

export function mostRoundsOf({ mostRounds, quick }: Plan): number {
  return mostRounds ?? (quick ? MOST_ROUNDS.quick : MOST_ROUNDS.full);
}

/** Counts as multiples of the workload's own. A software adapter gets fewer, as each takes so long. */
const SCALES = {
  hardware: [0.002, 0.01, 0.04, 0.2, 1, 4, 10, 40, 100],
  software: [0.01, 0.1, 1, 10],
  quickInSoftware: [0.01, 0.1, 1],
};

const countsAt = (scales: number[], workload: WorkloadName): number[] =>
  scales.map((scale) => Math.round(scale * WORKLOADS[workload].count));

export const everyCountOf = (workload: WorkloadName): number[] => countsAt(SCALES.hardware, workload);

export function countsOf({ counts, workload, quick }: Plan, series: SeriesName, software: boolean): number[] {
  if (counts) return counts;
  if (!software) return everyCountOf(workload);
  // In software a scene's pixels cost far more than its flakes, so a sweep would only measure them again.
  if (SERIES[series].scene) return countsAt([1], workload);
  return countsAt(quick ? SCALES.quickInSoftware : SCALES.software, workload);
}
