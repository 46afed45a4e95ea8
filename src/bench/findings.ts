// Turns a run's measurements into sentences and tables.

import {
  estimateOf,
  isFair,
  isSettled,
  peerRatiosAmong,
  type Ratio,
  ratiosAmong,
  SETTLED,
  UNBOUNDED,
} from './ratios.ts';
import {
  adapterLabel,
  type FrameTime,
  frameTimeOf,
  type Point,
  type Run,
  singleFramesOf,
} from './results.ts';
import { labelOf } from './series.ts';
import { WORKLOADS, type WorkloadName } from './workloads.ts';

const FRAME_AT_60_MS = 1000 / 60;

export const formatCount = (count: number): string => count.toLocaleString('en-US');
export const formatFigure = (value: number): string =>
  value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

export function pointsOf(run: Run, series: string): Point[] {
  return run.points.filter((point) => point.series === series).sort((a, b) => a.count - b.count);
}

const usualCountOf = ({ workload }: Run): number =>
  Object.hasOwn(WORKLOADS, workload) ? WORKLOADS[workload as WorkloadName].count : 0;

/**
 * The count at which the frame time first passes 1/60 s, interpolated linearly between the points on either side.
 * It is 0 if the first point is already too slow, and the last point's count if none is.
 */
function countAt60(points: Point[], measure: keyof Omit<FrameTime, 'noisy' | 'clock'>): number {
  let held = { count: 0, ms: 0 };
  for (const point of points) {
    const ms = frameTimeOf(point)[measure];
    if (ms > FRAME_AT_60_MS) {
      if (held.count === 0) return 0;
      return held.count + ((point.count - held.count) * (FRAME_AT_60_MS - held.ms)) / (ms - held.ms);
    }
    held = { count: point.count, ms };
  }
  return held.count;
}

/** The run's score: how many flakes the hybrid path holds at 60 fps. */
export function headline(run: Run): string {
  const points = pointsOf(run, 'hybrid');
  const first = points[0];
  const last = points.at(-1);
  const where = `on ${adapterLabel(run)}`;
  if (!first || !last) return `No score ${where}: it needs the hybrid series.`;
  const held = countAt60(points, 'median');
  // The high end of the frame time's interval gives the low end of the count's.
  const low = countAt60(points, 'high');
  const high = countAt60(points, 'low');
  if (held === 0)
    return `No measured count was held at 60 fps ${where}: the lowest was ${formatCount(first.count)}.`;
  if (held === last.count)
    return `At least ${formatCount(held)} flakes held at 60 fps ${where}: no higher count was measured.`;
  const upper = formatFigure(high) + (high === last.count ? ' or more' : '');
  return `${formatFigure(held)} flakes held at 60 fps (95% interval ${formatFigure(low)} to ${upper}) ${where}.`;
}

/** Ratios use only the batches' wall-clock times, because not every series has GPU timestamps. */
function describe(ratio: Ratio): string {
  const where = `At ${formatCount(ratio.under.count)} flakes, ${ratio.what}`;
  if (!isFair(ratio))
    return `${where}: no ratio, as it draws ${formatFigure(100 * (ratio.light ?? 1))}% of the light`;
  const { median, low, high } = estimateOf(ratio);
  const doubt = isSettled(ratio) ? '' : `, which is not within ${100 * SETTLED}%`;
  if (median > UNBOUNDED) return `${where}: no ratio, as the time that hybrid adds is lost in the noise`;
  const upTo = high > UNBOUNDED ? 'or more' : `to ${high.toFixed(2)}`;
  return `${where}: ${median.toFixed(2)}× (${low.toFixed(2)} ${upTo}${doubt})`;
}

/**
 * A sentence for each comparison. The main count, which is the workload's own or else the highest measured, gets all
 * of them. The other counts get only those with other libraries.
 */
export function ratios(run: Run): string[] {
  const counts = [...new Set(run.points.map(({ count }) => count))].sort((a, b) => a - b);
  const usual = usualCountOf(run);
  const main = counts.includes(usual) ? usual : (pointsOf(run, 'hybrid').at(-1)?.count ?? counts.at(-1) ?? 0);
  const at = (count: number): Point[] => run.points.filter((point) => point.count === count);
  const hybridAt = (count: number): Point | undefined => at(count).find(({ series }) => series === 'hybrid');
  const under = hybridAt(main);
  const over = hybridAt(10 * main);
  return [
    ...ratiosAmong(at(main)),
    ...(over && under ? [{ what: "hybrid's time for each flake at ten times the count", over, under }] : []),
    ...counts.filter((count) => count !== main).flatMap((count) => peerRatiosAmong(at(count))),
  ].map(describe);
}

export function stopNotes(run: Run): string[] {
  return run.stops.map(
    ({ series, count, reason }) => `${labelOf(series)} stopped before ${formatCount(count)}: ${reason}`,
  );
}

/** In the reader's own time zone. A date that cannot be read is shown as it is written. */
export function nameAndDateOf({ machine, date }: Run): string {
  const time = new Date(date);
  if (Number.isNaN(time.getTime())) return `${machine}, ${date}`;
  return `${machine}, ${time.toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'medium' })}`;
}

/** The runs that have points, by workload. */
export function byWorkload(runs: Run[]): Run[][] {
  const measured = runs.filter((run) => run.points.length > 0);
  return [...new Set(measured.map((run) => run.workload))].map((workload) =>
    measured.filter((run) => run.workload === workload),
  );
}

export function runTitle(run: Run): string {
  const state = run.complete ? '' : ', unfinished';
  return `${run.workload} at ${run.size.join('×')} on ${nameAndDateOf(run)}: ${adapterLabel(run)}, ${run.browser}${state}`;
}

const pointsBySeries = (run: Run): Point[] =>
  [...new Set(run.points.map((point) => point.series))].flatMap((series) => pointsOf(run, series));

/** Sums up the times of single frames on a canvas, at the workload's own count or else at the highest below it. */
export function singleFramesNote(run: Run): string | undefined {
  const points = pointsOf(run, 'hybrid-shown');
  const point = points.findLast(({ count }) => count <= usualCountOf(run)) ?? points[0];
  const single = point && singleFramesOf(point);
  if (!single) return undefined;
  const [median, p99, worst] = [single.median, single.p99, single.worst].map(formatFigure);
  const where = `Single frames of ${formatCount(point.count)} flakes on a canvas`;
  return `${where}: median ${median} ms, 99th percentile ${p99} ms, worst ${worst} ms`;
}

/** A header row, then a row for each point that was played on a canvas. */
export function singleFramesTable(run: Run): string[][] {
  const rows = pointsBySeries(run).flatMap((point) => {
    const single = singleFramesOf(point);
    if (!single) return [];
    const counts = [point.count, point.singleMs?.length ?? 0].map(formatCount);
    return [
      [labelOf(point.series), ...counts, ...[single.median, single.p99, single.worst].map(formatFigure)],
    ];
  });
  return [['single frames', 'flakes', 'frames', 'median ms', 'p99 ms', 'worst ms'], ...rows];
}

/** A header row, then a row for each point. */
export function tableOf(run: Run): string[][] {
  const rows = pointsBySeries(run).map((point) => {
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
    ['series', 'flakes', 'fps', 'median ms', '95% interval', 'p95 of batches', 'CPU ms', 'upload B', 'clock'],
    ...rows,
  ];
}
