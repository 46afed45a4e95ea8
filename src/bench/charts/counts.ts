// The frame rate and the frame time against the count of flakes.
import * as Plot from '@observablehq/plot';
import { formatCount, formatFigure, pointsOf } from '../findings.ts';
import { type FrameTime, frameTimeOf, type Run } from '../results.ts';
import { labelOf, seriesOf } from '../series.ts';
import { type Bar, plotBars } from './bars.ts';
import { colorOf, dashAt, framingOfBars, framingOfLines, runPrefixOf, seriesIn } from './framing.ts';
import { FONT_SIZE, framed, PAPER, type Sheet } from './svg.ts';
import { wrapText } from './wrap.ts';

const HEIGHT = 360;
const MARGINS = { marginTop: 30, marginRight: 50, marginBottom: 40, marginLeft: 48 };
const LABEL_HEIGHT = 14;
/** In pixels, between a lone point and its label. */
const LABEL_GAP = 11;
/** No bar, and no rule, is drawn beyond this many times the longest bar of a series that draws. */
const BAR_REACH = 1.5;

interface Dot extends FrameTime {
  count: number;
}

interface Line {
  label: string;
  color: string;
  dash: string;
  dots: Dot[];
  drawsNothing: boolean;
}

/** What a chart plots on its value axis, as a function of the frame time. */
interface Quantity {
  title: string;
  axis: string;
  unit: string;
  fromMs(ms: number): number;
  showsInterval: boolean;
}

const FRAME_RATE: Quantity = {
  title: 'Frame rate',
  axis: 'frames a second',
  unit: 'fps',
  fromMs: (ms) => 1000 / ms,
  showsInterval: false,
};

const FRAME_TIME: Quantity = {
  title: 'Frame time, with its 95% interval',
  axis: 'ms',
  unit: 'ms',
  fromMs: (ms) => ms,
  showsInterval: true,
};

function linesOf(runs: Run[]): Line[] {
  return runs.flatMap((run, index) =>
    seriesIn([run]).map((series) => ({
      label: `${runPrefixOf(run, runs)}${labelOf(series)}`,
      color: colorOf(series, runs),
      dash: dashAt(index),
      drawsNothing: seriesOf(series)?.drawsNothing ?? false,
      dots: pointsOf(run, series).map((point) => ({ count: point.count, ...frameTimeOf(point) })),
    })),
  );
}

/** A logarithmic axis over some values, widened to whole powers of ten. */
class LogAxis {
  /** The exponents at its ends. */
  private readonly first: number;
  private readonly last: number;

  constructor(values: number[]) {
    this.first = Math.floor(Math.log10(values.reduce((a, b) => Math.min(a, b))));
    this.last = Math.floor(Math.log10(values.reduce((a, b) => Math.max(a, b)))) + 1;
  }

  /** How far along the axis a value lies, from 0 to 1. */
  shareAt(value: number): number {
    return (Math.log10(value) - this.first) / (this.last - this.first);
  }

  scale(label: string): Plot.ScaleOptions {
    const { first, last } = this;
    return {
      type: 'log',
      label,
      grid: true,
      domain: [10 ** first, 10 ** last],
      ticks: Array.from({ length: last - first + 1 }, (_, index) => 10 ** (first + index)),
      tickFormat: (value: number) =>
        value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 1 }),
    };
  }
}

/** A series that has one point gets a diamond, and its name and value beside it. Labels move down to keep apart. */
function lonePoints(
  sheet: Sheet,
  lines: Line[],
  quantity: Quantity,
  [x, y]: [LogAxis, LogAxis],
): Plot.Markish {
  const { marginTop, marginRight, marginBottom, marginLeft } = MARGINS;
  const lone = lines
    .filter(({ dots }) => dots.length === 1)
    .flatMap(({ label, color, dots }) =>
      dots.map((dot) => ({ label, color, ...dot, value: quantity.fromMs(dot.median) })),
    )
    .sort((a, b) => b.value - a.value);
  /** In pixels from the top: where the last label ends. */
  let lastLabelBottom = 0;
  return lone.map(({ label, color, count, value, noisy }) => {
    const left = marginLeft + x.shareAt(count) * (sheet.width - marginLeft - marginRight);
    const top = marginTop + (1 - y.shareAt(value)) * (HEIGHT - marginTop - marginBottom);
    const goesLeft = left > sheet.width / 2;
    const room = (goesLeft ? left - marginLeft : sheet.width - left) - LABEL_GAP;
    const text = wrapText(`${label}: ${formatFigure(value)}`, room, FONT_SIZE);
    const labelTop = Math.max(top - LABEL_HEIGHT / 2, lastLabelBottom);
    lastLabelBottom = labelTop + text.length * LABEL_HEIGHT;
    const at = [[count, value]];
    const diamond = Plot.dot(at, { symbol: 'diamond2', r: 6, stroke: color, fill: noisy ? PAPER : color });
    // With no room left above the axis, the legend names it.
    if (lastLabelBottom > HEIGHT - marginBottom + LABEL_HEIGHT / 2) return diamond;
    const name = Plot.text(at, {
      text: [text.join('\n')],
      textAnchor: goesLeft ? 'end' : 'start',
      lineAnchor: 'top',
      dx: goesLeft ? -LABEL_GAP : LABEL_GAP,
      dy: labelTop - top,
      fill: color,
      stroke: PAPER,
      fontWeight: 600,
    });
    return [diamond, name];
  });
}

/** A log-log line chart, with rules at 30 and 60 fps. */
function plotLines(sheet: Sheet, lines: Line[], quantity: Quantity): Element {
  const { fromMs, showsInterval } = quantity;
  const allDots = lines.flatMap((line) => line.dots);
  const rates = [30, 60].map((fps) => ({ y: fromMs(1000 / fps), text: `${fps} fps` }));
  const x = new LogAxis(allDots.map((dot) => dot.count));
  const y = new LogAxis([
    ...rates.map((rate) => rate.y),
    ...allDots.flatMap((dot) => [fromMs(dot.low), fromMs(dot.high)]),
  ]);
  const at = { x: 'count', y: (dot: Dot) => fromMs(dot.median) };
  const interval = { x: 'count', y1: 'low', y2: 'high' };
  const marksOf = ({ color, dash, dots }: Line): Plot.Markish => {
    const joined = dots.length > 1 ? dots : [];
    const noisy = joined.filter((dot) => dot.noisy);
    const steady = joined.filter((dot) => !dot.noisy);
    return [
      showsInterval ? Plot.areaY(dots, { ...interval, fill: color, fillOpacity: 0.22 }) : null,
      showsInterval ? Plot.ruleX(dots, { ...interval, stroke: color }) : null,
      Plot.line(joined, { ...at, stroke: color, strokeWidth: 2, strokeDasharray: dash }),
      Plot.dot(noisy, { ...at, stroke: color, r: 4 }),
      Plot.dot(steady, { ...at, fill: color }),
    ];
  };
  return Plot.plot({
    ...sheet,
    ...MARGINS,
    height: HEIGHT,
    style: { fontSize: `${FONT_SIZE}px` },
    x: x.scale('flakes (hollow points are noisy)'),
    y: y.scale(quantity.axis),
    marks: [
      Plot.ruleY(rates, { y: 'y', strokeOpacity: 0.6, strokeDasharray: '4 3' }),
      Plot.text(rates, { y: 'y', text: 'text', frameAnchor: 'right', textAnchor: 'start', dx: 5 }),
      lines.map(marksOf),
      lonePoints(sheet, lines, quantity, [x, y]),
    ],
  });
}

/** A bar chart, fastest first, for when all points have the same count. */
function plotOneCount(sheet: Sheet, lines: Line[], { fromMs, unit, axis, showsInterval }: Quantity): Element {
  const points = lines
    .flatMap((line) => line.dots.map((dot) => ({ ...line, ...dot, value: fromMs(dot.median) })))
    .sort((a, b) => a.median - b.median);
  // A series that draws nothing can be a hundred times as fast, which would make slivers of the rest.
  const drawing = points.filter(({ drawsNothing }) => !drawsNothing);
  const reach = BAR_REACH * Math.max(...(drawing.length > 0 ? drawing : points).map(({ value }) => value));
  const bars = points.map(({ label, color, value, low, high, noisy }): Bar => {
    const interval = showsInterval ? ` (${formatFigure(low)} to ${formatFigure(high)})` : '';
    return {
      label: `${label}: ${formatFigure(value)} ${unit}${interval}${noisy ? ', noisy' : ''}`,
      parts: [{ length: Math.min(value, reach), color, text: value > reach ? 'off the scale →' : '' }],
    };
  });
  const at60 = fromMs(1000 / 60);
  if (at60 > reach) return plotBars(sheet, bars, { label: axis });
  const rule = Plot.ruleX([at60], { strokeOpacity: 0.5, strokeDasharray: '4 3' });
  return plotBars(sheet, bars, { label: `${axis}; dashed at 60 fps` }, rule);
}

function chartOf(sheet: Sheet, runs: Run[], quantity: Quantity): SVGElement {
  const lines = linesOf(runs);
  const [count = 0, ...otherCounts] = new Set(runs.flatMap(({ points }) => points.map(({ count }) => count)));
  if (otherCounts.length > 0)
    return framed(sheet, plotLines(sheet, lines, quantity), framingOfLines(quantity.title, runs));
  const title = `${quantity.title}, at ${formatCount(count)} flakes`;
  return framed(sheet, plotOneCount(sheet, lines, quantity), framingOfBars(title, runs));
}

/** `runs` share a workload, and have at least one point between them. */
export const fpsChart = (sheet: Sheet, runs: Run[]): SVGElement => chartOf(sheet, runs, FRAME_RATE);

export const frameTimeChart = (sheet: Sheet, runs: Run[]): SVGElement => chartOf(sheet, runs, FRAME_TIME);
