// What the charts share: the colour of each series, the dash of each run, and the captions and legend that
// explain them.
import { nameAndDateOf } from '../findings.ts';
import { adapterLabel, type Run } from '../results.ts';
import { labelOf, SERIES_NAMES } from '../series.ts';
import type { Framing } from './svg.ts';

/** Mid-tones, which are visible on both the light and the dark background. */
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
  '#12b8a6',
  '#c78f00',
  '#6f7785',
];
const DASHES = ['none', '7 4', '2 3', '9 3 2 3'];

export const colorAt = (index: number): string => COLORS[index % COLORS.length] ?? 'gray';
export const dashAt = (index: number): string => DASHES[index % DASHES.length] ?? 'none';

/** Every series of the catalogue, and then any others that the runs have. */
function knownSeries(runs: Run[]): string[] {
  return [...new Set([...SERIES_NAMES, ...runs.flatMap(({ points }) => points.map(({ series }) => series))])];
}

/** In the catalogue's order. */
export function seriesIn(runs: Run[]): string[] {
  const isMeasured = (name: string): boolean =>
    runs.some(({ points }) => points.some(({ series }) => series === name));
  return knownSeries(runs).filter(isMeasured);
}

/** A series keeps its colour from chart to chart. */
export function colorOf(series: string, runs: Run[]): string {
  return colorAt(knownSeries(runs).indexOf(series));
}

/** Where there are several runs, each has a number, which its labels start with. */
export const runPrefixOf = (run: Run, runs: Run[]): string =>
  runs.length > 1 ? `${runs.indexOf(run) + 1}. ` : '';

function captionOf(run: Run, runs: Run[]): string {
  const setting = `${adapterLabel(run)}, ${run.browser}, ${run.size.join('×')}`;
  return `${runPrefixOf(run, runs)}${nameAndDateOf(run)}: ${setting}`;
}

/** For a chart of bars, which have their labels beside them. */
export function framingOfBars(what: string, runs: Run[]): Framing {
  return {
    title: `${what}: ${runs[0]?.workload} workload`,
    captions: runs.map((run) => ({ label: captionOf(run, runs) })),
    legend: [],
  };
}

export function framingOfLines(what: string, runs: Run[]): Framing {
  return {
    ...framingOfBars(what, runs),
    captions: runs.map((run, index) => ({
      label: captionOf(run, runs),
      color: 'currentColor',
      dash: dashAt(index),
    })),
    legend: seriesIn(runs).map((series) => ({ label: labelOf(series), color: colorOf(series, runs) })),
  };
}
