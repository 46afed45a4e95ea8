import * as Plot from '@observablehq/plot';
import { formatCount, pointsOf } from './findings.ts';
import { adapterLabel, type FrameTime, frameTimeOf, type Run } from './results.ts';
import { labelOf, SERIES_NAMES } from './series.ts';
import { type Framing, framed, WIDTH } from './svg.ts';

/** Middle tones, which show on white and on near black. */
const COLORS = [
  '#1f7bf4',
  '#e8710a',
  '#12a374',
  '#9061e8',
  '#8a8f9c',
  '#a3743b',
  '#0fb0cc',
  '#e86fae',
  '#6a7fdb',
  '#d9822b',
  '#e0393e',
  '#b5379b',
  '#a3a019',
  '#5b8c3a',
  '#c2566b',
  '#3f9bd8',
  '#c78f00',
  '#6f7785',
];
const DASHES = ['none', '7 4', '2 3', '9 3 2 3'];

interface Dot extends FrameTime {
  count: number;
}

interface Line {
  color: string;
  dash: string;
  dots: Dot[];
}

const colorAt = (index: number): string => COLORS[index % COLORS.length] ?? 'gray';
const dashAt = (index: number): string => DASHES[index % DASHES.length] ?? 'none';
const seriesIn = (runs: Run[]): string[] => [
  ...new Set(runs.flatMap((run) => run.points.map((point) => point.series))),
];
const captionOf = (run: Run): string =>
  `${run.machine}: ${adapterLabel(run)}, ${run.browser}, ${run.size.join('×')}`;

/** A series keeps its colour from chart to chart. */
function colorOf(series: string, runs: Run[]): string {
  return colorAt([...new Set([...SERIES_NAMES, ...seriesIn(runs)])].indexOf(series));
}

function linesOf(runs: Run[]): Line[] {
  return runs.flatMap((run, index) =>
    seriesIn([run]).map((series) => ({
      color: colorOf(series, runs),
      dash: dashAt(index),
      dots: pointsOf(run, series).map((point) => ({ count: point.count, ...frameTimeOf(point) })),
    })),
  );
}

function framingOf(what: string, runs: Run[]): Framing {
  return {
    title: `${what}: ${runs[0]?.workload} workload`,
    captions: runs.map((run, index) => ({
      label: captionOf(run),
      color: 'currentColor',
      dash: dashAt(index),
    })),
    legend: seriesIn(runs).map((series) => ({ label: labelOf(series), color: colorOf(series, runs) })),
  };
}

/** Whole decades around the values. */
function logAxis(label: string, values: number[]): Plot.ScaleOptions {
  const first = Math.floor(Math.log10(values.reduce((a, b) => Math.min(a, b))));
  const last = Math.floor(Math.log10(values.reduce((a, b) => Math.max(a, b)))) + 1;
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => 10 ** (first + index));
  return {
    type: 'log',
    label,
    grid: true,
    domain: [10 ** first, 10 ** last],
    ticks,
    tickFormat: formatCount,
  };
}

/** Plots a function of frame time against count, with 30 and 60 fps marked. Noisy points are hollow. */
function plotAgainstCount(
  document: Document,
  runs: Run[],
  label: string,
  fromMs: (ms: number) => number,
  band: boolean,
): Element {
  const lines = linesOf(runs);
  const dots = lines.flatMap((line) => line.dots);
  const rates = [30, 60].map((fps) => ({ y: fromMs(1000 / fps), text: `${fps} fps` }));
  const at = { x: 'count', y: (dot: Dot) => fromMs(dot.median) };
  return Plot.plot({
    document,
    ...{ width: WIDTH, height: 360, marginLeft: 56, marginRight: 56, marginTop: 30, marginBottom: 40 },
    style: { fontSize: '12px' },
    x: logAxis(
      'flakes (hollow points are noisy)',
      dots.map((dot) => dot.count),
    ),
    y: logAxis(label, [
      ...rates.map((rate) => rate.y),
      ...dots.flatMap((dot) => [fromMs(dot.low), fromMs(dot.high)]),
    ]),
    marks: [
      Plot.ruleY(rates, { y: 'y', strokeOpacity: 0.6, strokeDasharray: '4 3' }),
      Plot.text(rates, { y: 'y', text: 'text', frameAnchor: 'right', textAnchor: 'start', dx: 5 }),
      lines.map(({ color, dash, dots }) => [
        band ? Plot.areaY(dots, { x: 'count', y1: 'low', y2: 'high', fill: color, fillOpacity: 0.22 }) : null,
        band ? Plot.ruleX(dots, { x: 'count', y1: 'low', y2: 'high', stroke: color }) : null,
        Plot.line(dots, { ...at, stroke: color, strokeWidth: 2, strokeDasharray: dash }),
        Plot.dot(
          dots.filter((dot) => dot.noisy),
          { ...at, stroke: color, r: 4 },
        ),
        Plot.dot(
          dots.filter((dot) => !dot.noisy),
          { ...at, fill: color },
        ),
      ]),
    ],
  });
}

/** `runs` share a workload, and have at least one point between them. */
export function fpsChart(document: Document, runs: Run[]): SVGElement {
  const plot = plotAgainstCount(document, runs, 'frames a second', (ms) => 1000 / ms, false);
  return framed(document, plot, framingOf('Frame rate', runs));
}

export function frameTimeChart(document: Document, runs: Run[]): SVGElement {
  const plot = plotAgainstCount(document, runs, 'ms', (ms) => ms, true);
  return framed(document, plot, framingOf('Frame time, with its 95% interval', runs));
}

/** Each pass's share of the frame. There is none without timestamps. */
export function passChart(document: Document, runs: Run[]): SVGElement | undefined {
  const parts = runs.flatMap((run, index) =>
    seriesIn([run])
      .flatMap((series) => pointsOf(run, series))
      .filter((point) => Object.keys(point.passes).length > 1)
      .flatMap(({ series, count, passes }) => {
        const row = `${runs.length > 1 ? `${index + 1}. ` : ''}${labelOf(series)}, ${formatCount(count)}`;
        const total = Object.values(passes).reduce((sum, ms) => sum + ms);
        return Object.entries(passes).map(([pass, ms]) => ({ row, pass, ms, total }));
      }),
  );
  if (parts.length === 0) return undefined;
  const [rows, passes] = [
    [...new Set(parts.map(({ row }) => row))],
    [...new Set(parts.map(({ pass }) => pass))],
  ];
  const stacked = { x: 'ms', y: 'row', z: 'pass', offset: 'normalize' } as const;
  const inMs = (ms: number): string => `${ms.toFixed(ms < 10 ? 1 : 0)}`;
  const plot = Plot.plot({
    document,
    ...{ width: WIDTH, height: 50 + 22 * rows.length, marginLeft: 190, marginRight: 70, marginBottom: 40 },
    style: { fontSize: '12px' },
    x: { label: 'share of GPU time; figures are ms', tickFormat: '%' },
    y: { label: null, domain: rows },
    color: { domain: passes, range: passes.map((_, index) => colorAt(index)) },
    marks: [
      Plot.barX(parts, { ...stacked, fill: 'pass' }),
      Plot.text(
        parts,
        Plot.stackX({
          ...stacked,
          fill: 'black',
          text: ({ ms, total }) => (ms > 0.08 * total ? inMs(ms) : ''),
        }),
      ),
      Plot.text(
        parts,
        Plot.selectFirst({
          y: 'row',
          z: 'row',
          text: ({ total }) => `${inMs(total)} ms`,
          frameAnchor: 'right',
          textAnchor: 'start',
          dx: 5,
        }),
      ),
    ],
  });
  return framed(document, plot, {
    ...framingOf('Time for each pass', runs),
    captions: runs.map((run, index) => ({
      label: `${runs.length > 1 ? `${index + 1}. ` : ''}${captionOf(run)}`,
      color: 'none',
    })),
    legend: passes.map((label, index) => ({ label, color: colorAt(index) })),
  });
}

/** The runs that have points, by workload. */
export function byWorkload(runs: Run[]): Run[][] {
  const measured = runs.filter((run) => run.points.length > 0);
  return [...new Set(measured.map((run) => run.workload))].map((workload) =>
    measured.filter((run) => run.workload === workload),
  );
}
