import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pointAt, runOf } from '../../e2e/support/runs.ts';
import { resultsToCsv } from './csv.ts';
import { frameTimeOf, resultsFromJson, resultsToJson } from './results.ts';

const runs = [runOf([pointAt('hybrid', 1000, 5)], { machine: 'büro' })];
const json = resultsToJson(runs);
const read = (text, encoding = 'utf8') => resultsFromJson(Buffer.from(text, encoding), 'r.json');

test('results read back whole, however an editor saved them', () => {
  const edited = `\ufeff// mine\n${json.replace('"complete": true', '/* yes */ "complete": true').replace(/\]\n}\n$/, '],}')}`;
  expect(read(json)).toEqual(runs);
  expect(read(edited.replaceAll('\n', '\r\n'))).toEqual(runs);
  expect(read(edited, 'utf16le')).toEqual(runs);
  expect(resultsFromJson(Buffer.from(json, 'utf16le').swap16(), '')).toEqual(runs);
});

test('a file saved by version 1 opens', () => {
  const [run] = resultsFromJson(readFileSync('e2e/support/results-v1.json'), 'results-v1.json');
  expect(run.points.map(({ series, count }) => [series, count])).toEqual([['hybrid', 1000]]);
  expect(run.adapter.software).toBe(true);
});

test.each([
  ['', 'r.json is not JSON: value expected on line 1.'],
  [json.slice(0, 200), 'is not JSON'],
  ['['.repeat(1e5), 'levels of nesting'],
  ['{"a":1}', 'is not a benchmark result'],
  [json.replace('"version": 1', '"version": 2'), 'is of version 2, newer'],
  [json.replace('"count": 1000', '"count": -1'), 'has a bad value at runs.0.points.0.count'],
])('a bad file is refused with its cause (%#)', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('timestamps are used only where they are whole, long enough and agree with the wall clock', () => {
  const point = pointAt('hybrid', 1000, 10);
  const clockWith = (gpuMs, base = point) => frameTimeOf({ ...base, gpuMs }).clock;
  expect(clockWith(Array(7).fill(9.5))).toBe('timestamps');
  expect(
    [[], Array(6).fill(9.5), Array(7).fill(3), Array(7).fill(30)].map((gpuMs) => clockWith(gpuMs)),
  ).toEqual(Array(4).fill('batches'));
  expect(clockWith(Array(7).fill(0.3), pointAt('hybrid', 1000, 0.3))).toBe('batches');
});

test('a name in the CSV stays text', () => {
  const [, row] = resultsToCsv([{ ...runs[0], machine: '=SUM(1,"2")' }]).split('\n');
  expect(row).toMatch(/^"'=SUM\(1,""2""\)",acme,false,Chromium 1,1280,720,distant,hybrid,1000,200,5,/);
});

test('single frames keep their worst, which a batch would average away', () => {
  const singleMs = [...Array(198).fill(16), 40, 200];
  const [run] = read(resultsToJson([runOf([{ ...pointAt('hybrid-shown', 1000, 17), singleMs }])]));
  expect(resultsToCsv([run]).trimEnd()).toMatch(/,2026-01-01T00:00:00Z,16,16.24,200$/);
});
