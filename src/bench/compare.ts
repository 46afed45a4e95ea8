// Compares runs with a baseline.
import { formatCount, formatFigure } from './findings.ts';
import { adapterLabel, type Point, type Run } from './results.ts';
import { labelOf } from './series.ts';
import { estimate } from './statistics.ts';

/**
 * A point counts as slower only if its whole confidence interval lies above the baseline's by this factor. Two runs
 * of the same code differ by more than their intervals show, because clock speeds and caches drift.
 */
const SLOWDOWN_FACTOR = 1.15;

export interface Slowdown {
  run: Run;
  point: Point;
  message: string;
}

interface Comparison {
  /** How many points were in both. */
  compared: number;
  slowdowns: Slowdown[];
  /** A message for each run that has no comparable baseline. */
  mismatches: string[];
}

function differences(run: Run, baseline: Run): string[] {
  const aspects = [
    { name: 'workload', here: run.workload, there: baseline.workload },
    { name: 'size', here: run.size.join('×'), there: baseline.size.join('×') },
    { name: 'adapter', here: adapterLabel(run), there: adapterLabel(baseline) },
  ];
  return aspects
    .filter(({ here, there }) => here !== there)
    .map(({ name, here, there }) => `the ${name} is ${here} here but ${there} in the baseline`);
}

/** Compares each run with the baseline most like it. The browser may differ: that is a change worth measuring. */
export function compare(runs: Run[], baselines: Run[]): Comparison {
  const result: Comparison = { compared: 0, slowdowns: [], mismatches: [] };
  for (const run of runs) {
    // Any real difference outweighs the machine's name, which only breaks ties.
    const distance = (other: Run): number =>
      2 * differences(run, other).length + Number(other.machine !== run.machine);
    const [baseline] = baselines.toSorted((a, b) => distance(a) - distance(b));
    const reasons = baseline ? differences(run, baseline) : ['the baseline holds no run'];
    const pairs = run.points.flatMap((point) => {
      const old = baseline?.points.find(
        ({ series, count }) => series === point.series && count === point.count,
      );
      return old ? [{ point, now: estimate(point.batchMs), before: estimate(old.batchMs) }] : [];
    });
    if (reasons.length === 0 && pairs.length === 0) reasons.push('they share no series and count');
    if (reasons.length > 0) {
      result.mismatches.push(
        `${run.workload} on ${run.machine} is not comparable with the baseline: ${reasons.join('; ')}.`,
      );
      continue;
    }
    result.compared += pairs.length;
    const slower = pairs.filter(({ now, before }) => now.low > SLOWDOWN_FACTOR * before.high);
    for (const { point, now, before } of slower) {
      const what = `${labelOf(point.series)} at ${formatCount(point.count)} flakes, ${run.workload} on ${run.machine}`;
      const message = `${what}: ${formatFigure(before.median)} ms became ${formatFigure(now.median)} ms`;
      result.slowdowns.push({ run, point, message });
    }
  }
  return result;
}
