import { formatCount, formatFigure, pointsOf } from '../findings.ts';
import type { Run } from '../results.ts';
import { labelOf } from '../series.ts';
import { type Bar, plotBars } from './bars.ts';
import { colorAt, framingOfBars, runPrefixOf, seriesIn } from './framing.ts';
import { framed, type Sheet } from './svg.ts';

/** In pixels: a shorter part has no room for its figure. */
const ROOM_FOR_FIGURE = 44;

/** Each pass's share of the GPU time. Undefined if no point has timestamps for more than one pass. */
export function passChart(sheet: Sheet, runs: Run[]): SVGElement | undefined {
  const timed = runs.flatMap((run) =>
    seriesIn([run])
      .flatMap((series) => pointsOf(run, series))
      .filter((point) => Object.keys(point.passes).length > 1)
      .map((point) => ({ ...point, run })),
  );
  if (timed.length === 0) return undefined;
  const names = [...new Set(timed.flatMap(({ passes }) => Object.keys(passes)))];
  const bars = timed.map(({ run, series, count, passes }): Bar => {
    const total = Object.values(passes).reduce((sum, ms) => sum + ms);
    return {
      label: `${runPrefixOf(run, runs)}${labelOf(series)}, ${formatCount(count)}: ${formatFigure(total)} ms`,
      parts: Object.entries(passes).map(([name, ms]) => {
        const length = ms / (total || 1);
        const text = length * sheet.width > ROOM_FOR_FIGURE ? ms.toFixed(ms < 10 ? 1 : 0) : '';
        return { length, color: colorAt(names.indexOf(name)), text };
      }),
    };
  });
  const axis = { label: 'share of one timed frame; figures are ms', tickFormat: '%', domain: [0, 1] };
  return framed(sheet, plotBars(sheet, bars, axis), {
    ...framingOfBars('Time for each pass', runs),
    legend: names.map((label, index) => ({ label, color: colorAt(index) })),
  });
}
