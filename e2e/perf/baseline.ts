import { readFileSync, statSync } from 'node:fs';
import { compare, type Slowdown } from '../../src/bench/compare.ts';
import { checkResultsSize, type Run, resultsFromJson } from '../../src/bench/results.ts';
import type { SeriesName } from '../../src/bench/series.ts';
import { messageOf, SnowError } from '../../src/core/error.ts';

export const EXIT = { done: 0, slower: 1, failed: 2, interrupted: 130 };

export function readBaseline(path: string): Run[] {
  try {
    checkResultsSize(statSync(path).size, path);
    return resultsFromJson(readFileSync(path), path);
  } catch (cause) {
    if (cause instanceof SnowError) throw cause;
    throw new Error(`--baseline ${path} cannot be read (${messageOf(cause)}).`, { cause });
  }
}

/** A baseline of a default run may have no `street`. Unless that was asked for by name, it is then not judged. */
export function runsToJudge(runs: Run[], baseline: Run[], namesWorkloads: boolean): Run[] {
  const isStreet = ({ workload }: Run): boolean => workload === 'street';
  return namesWorkloads || baseline.some(isStreet) ? runs : runs.filter((run) => !isStreet(run));
}

/** Measures some of a run's points again. */
export type Remeasure = (run: Run, series: SeriesName[], counts: number[]) => Promise<Run[]>;

/** A slowdown counts only if it shows twice: another program may have had the machine for a moment. */
async function confirmed(suspects: Slowdown[], baseline: Run[], remeasure: Remeasure): Promise<Slowdown[]> {
  const slowdowns: Slowdown[] = [];
  for (const run of new Set(suspects.map(({ run }) => run))) {
    const own = suspects.filter((suspect) => suspect.run === run);
    const series = [...new Set(own.map(({ point }) => point.series as SeriesName))];
    const again = await remeasure(
      run,
      series,
      own.map(({ point }) => point.count),
    );
    const measured = again.flatMap(({ points }) => points);
    const stillSlow = compare(again, baseline).slowdowns.map(({ point }) => point);
    const cleared = measured.filter((point) => !stillSlow.includes(point));
    slowdowns.push(
      ...own.filter(
        ({ point }) => !cleared.some(({ series, count }) => series === point.series && count === point.count),
      ),
    );
  }
  return slowdowns;
}

/** Prints the verdict, and returns the exit status. */
export async function judge(runs: Run[], baseline: Run[], remeasure: Remeasure): Promise<number> {
  const { compared, slowdowns: suspects, mismatches } = compare(runs, baseline);
  if (suspects.length > 0)
    console.log(
      `\nMeasuring again where it looks slower than the baseline: ${suspects.length} of ${compared} points.`,
    );
  const slowdowns = await confirmed(suspects, baseline, remeasure);
  for (const mismatch of mismatches) console.error(`\n${mismatch}`);
  if (slowdowns.length > 0) {
    console.error(
      ['\nSlower than the baseline, beyond the noise:', ...slowdowns.map(({ message }) => message)].join(
        '\n  ',
      ),
    );
    return EXIT.slower;
  }
  if (compared > 0) console.log(`\nNo slowdown against the baseline in ${compared} points.`);
  return mismatches.length > 0 ? EXIT.failed : EXIT.done;
}
