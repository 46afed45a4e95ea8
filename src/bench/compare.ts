// Compares runs with a baseline.
import { formatCount, formatFigure } from './findings.ts';
import { adapterLabel, type Point, type Run } from './results.ts';
import { labelOf } from './series.ts';
import { estimate } from './statistics.ts';

/** Two runs of the same code differ by more than either's own interval shows: clocks and caches drift. */
const DRIFT = 1.15;

export interface Slowdown {
  run: Run;
  point: Point;
  message: string;
}

interface Comparison {
  /** How many points were in both. */
  compared: number;
  slowdowns: Slowdown[];
  /** Why each run that has no counterpart has none. */
  mismatches: string[];
}

function differences(run: Run, baseline: Run): string[] {
  const aspects: [string, (run: Run) => string][] = [
    ['workload', ({ workload }) => workload],
    ['size', ({ size }) => size.join('×')],
    ['adapter', adapterLabel],
  ];
  return aspects
    .filter(([, of]) => of(run) !== of(baseline))
    .map(([name, of]) => `the ${name} is ${of(run)} here but ${of(baseline)} in the baseline`);
}

/** The browser may differ: that is a change worth measuring. */
export function compare(runs: Run[], baselines: Run[]): Comparison {
  const result: Comparison = { compared: 0, slowdowns: [], mismatches: [] };
  for (const run of runs) {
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
    for (const { point, now, before } of pairs.filter(({ now, before }) => now.low > DRIFT * before.high)) {
      const what = `${labelOf(point.series)} at ${formatCount(point.count)} flakes, ${run.workload} on ${run.machine}`;
      const message = `${what}: ${formatFigure(before.median)} ms became ${formatFigure(now.median)} ms`;
      result.slowdowns.push({ run, point, message });
    }
  }
  return result;
}
