// What a run says, in words and in a table.
import { adapterLabel, type FrameTime, frameTimeOf, type Point, type Run } from './results.ts';
import { labelOf, seriesOf } from './series.ts';
import { estimate } from './statistics.ts';
import { WORKLOADS, type WorkloadName } from './workloads.ts';

const FRAME_AT_60_MS = 1000 / 60;

export const formatCount = (count: number): string => count.toLocaleString('en-US');
export const formatFigure = (value: number): string =>
  value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

export function pointsOf(run: Run, series: string): Point[] {
  return run.points.filter((point) => point.series === series).sort((a, b) => a.count - b.count);
}

/** The count at which frames first take too long, between the two points around it; 0 if the first already do. */
function countAt60(points: Point[], measure: keyof Omit<FrameTime, 'noisy' | 'clock'>): number {
  let held = { count: 0, ms: 0 };
  for (const point of points) {
    const ms = frameTimeOf(point)[measure];
    if (ms > FRAME_AT_60_MS) {
      return (
        held.count && held.count + ((point.count - held.count) * (FRAME_AT_60_MS - held.ms)) / (ms - held.ms)
      );
    }
    held = { count: point.count, ms };
  }
  return held.count;
}

export function headline(run: Run): string {
  const points = pointsOf(run, 'hybrid');
  const [first, last] = [points[0], points.at(-1)];
  const where = `on ${adapterLabel(run)}`;
  if (!first || !last) return `No score ${where}: it needs the hybrid series.`;
  const [held = 0, low = 0, high = 0] = (['median', 'high', 'low'] as const).map((measure) =>
    countAt60(points, measure),
  );
  if (held === 0) return `No flakes were held at 60 fps ${where}: not even ${formatCount(first.count)}.`;
  if (held === last.count)
    return `At least ${formatCount(held)} flakes held at 60 fps ${where}: no higher count was measured.`;
  const upper = formatFigure(high) + (high === last.count ? ' or more' : '');
  return `${formatFigure(held)} flakes held at 60 fps (95% interval ${formatFigure(low)} to ${upper}) ${where}.`;
}

/** Ratios go by the batches alone, the one clock that every series has. */
function ratio(over: Point, under: Point, factor = 1): string {
  const [a, b] = [estimate(over.batchMs), estimate(under.batchMs)];
  const [middle, low, high] = [a.median / b.median, a.low / b.high, a.high / b.low].map((value) =>
    (value * factor).toFixed(2),
  );
  return `${middle}× (${low} to ${high})`;
}

/** Comparisons at the workload's own count, or else at the highest that hybrid reached. */
export function ratios(run: Run): string[] {
  const hybrid = pointsOf(run, 'hybrid');
  const usual = Object.hasOwn(WORKLOADS, run.workload) ? WORKLOADS[run.workload as WorkloadName].count : 0;
  const count = run.points.some((point) => point.count === usual) ? usual : (hybrid.at(-1)?.count ?? 0);
  const at = (series: string, flakes = count): Point | undefined =>
    pointsOf(run, series).find((point) => point.count === flakes);
  const [peer] = run.points
    .filter((point) => point.count === count && seriesOf(point.series)?.peer)
    .sort((a, b) => estimate(a.batchMs).median - estimate(b.batchMs).median);

  const comparisons: [string, Point | undefined, Point | undefined, number?][] = [
    [`hybrid's frame rate against the fastest peer, ${labelOf(peer?.series ?? '')}`, peer, at('hybrid')],
    ["hybrid's frame rate against quads", at('quads'), at('hybrid')],
    ["the simulation's time against the limit", at('simulation'), at('limit')],
    ["hybrid's time for each flake at ten times the count", at('hybrid', 10 * count), at('hybrid'), 0.1],
  ];
  return comparisons.flatMap(([what, over, under, factor]) =>
    over && under ? [`At ${formatCount(count)} flakes, ${what}: ${ratio(over, under, factor)}`] : [],
  );
}

export function stopNotes(run: Run): string[] {
  return run.stops.map(
    ({ series, count, reason }) => `${labelOf(series)} stopped before ${formatCount(count)}: ${reason}`,
  );
}

export function runTitle(run: Run): string {
  const state = run.complete ? '' : ', unfinished';
  return `${run.workload} at ${run.size.join('×')} on ${run.machine}: ${adapterLabel(run)}, ${run.browser}${state}`;
}

/** A header row, then a row for each point. */
export function tableOf(run: Run): string[][] {
  const rows = [...new Set(run.points.map((point) => point.series))]
    .flatMap((series) => pointsOf(run, series))
    .map((point) => {
      const { median, low, high, p95, noisy, clock } = frameTimeOf(point);
      return [
        labelOf(point.series),
        formatCount(point.count),
        formatFigure(1000 / median),
        formatFigure(median),
        `${formatFigure(low)}–${formatFigure(high)}`,
        formatFigure(p95),
        point.cpuMs.toFixed(2),
        formatCount(Math.round(point.uploadBytes)),
        noisy ? `${clock}, noisy` : clock,
      ];
    });
  return [
    ['series', 'flakes', 'fps', 'median ms', '95% interval', 'p95 ms', 'CPU ms', 'upload B', 'clock'],
    ...rows,
  ];
}
