// What the runner prints and writes.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseHTML } from 'linkedom';
import { fpsChart } from '../../src/bench/charts/counts.ts';
import { svgFile, USUAL_WIDTH } from '../../src/bench/charts/svg.ts';
import { resultsToCsv } from '../../src/bench/csv.ts';
import {
  byWorkload,
  headline,
  ratios,
  runTitle,
  singleFramesTable,
  stopNotes,
  tableOf,
} from '../../src/bench/findings.ts';
import { type Picture, reportOf } from '../../src/bench/report.ts';
import { type Run, resultsToJson } from '../../src/bench/results.ts';
import type { Progress } from '../../src/bench/sweep.ts';
import { timeLeftInWords } from '../../src/bench/time-left.ts';

/** Where the line cannot be rewritten, progress is printed this often. */
const LOG_INTERVAL_MS = 5000;
let lastLogged = -Infinity;

export function printProgress(where: string, { doing, share, timeLeft }: Progress): void {
  const line = `${where}: ${Math.round(100 * share)}%, ${timeLeftInWords(timeLeft)}: ${doing}`;
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${line.slice(0, process.stderr.columns - 1)}`);
  else if (performance.now() - lastLogged > LOG_INTERVAL_MS) {
    lastLogged = performance.now();
    console.error(line);
  }
}

/** In columns, with an empty line after. A table of a header alone gives no line. */
function linesOf(table: string[][]): string[] {
  if (table.length < 2) return [];
  const widthOf = (column: number): number => Math.max(...table.map((row) => row[column]?.length ?? 0));
  const padded = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widthOf(column)) : cell.padStart(widthOf(column));
  return [...table.map((row) => row.map(padded).join('  ')), ''];
}

export function printRun(run: Run): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  const tables = [tableOf(run), singleFramesTable(run)].flatMap(linesOf);
  console.log(
    ['', runTitle(run), '', ...tables, ...stopNotes(run), headline(run), ...ratios(run)].join('\n'),
  );
}

/** By way of a second file, so that being killed cannot leave half of one. */
function replaceFile(folder: string, name: string, text: string): void {
  const path = join(folder, name);
  writeFileSync(`${path}.partial`, text);
  renameSync(`${path}.partial`, path);
}

export function writeData(folder: string, runs: Run[]): void {
  replaceFile(folder, 'results.json', resultsToJson(runs));
  replaceFile(folder, 'results.csv', resultsToCsv(runs));
}

export function fpsSvgOf(runs: Run[]): string {
  const { document } = parseHTML('<html></html>');
  return svgFile(
    document,
    byWorkload(runs).map((group) => fpsChart({ document, width: USUAL_WIDTH }, group)),
  );
}

export function writeReport(folder: string, runs: Run[], pictures: Picture[]): void {
  const style = readFileSync(new URL('../../src/bench/bench.css', import.meta.url), 'utf8');
  const { document } = parseHTML(
    '<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">' +
      `<title>webgpu-snow benchmark</title><style>${style}</style></head><body><h1>webgpu-snow benchmark</h1></body></html>`,
  );
  document.body.append(reportOf({ document, width: USUAL_WIDTH }, runs, pictures));
  replaceFile(folder, 'report.html', document.toString());
  replaceFile(folder, 'fps.svg', fpsSvgOf(runs));
}
