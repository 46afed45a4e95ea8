// The scripts and flags of the releases 73bc831 and 68ab509. Never edit these lists to make a test pass.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseFlags } from '../../perf/flags.ts';

const SCRIPTS =
  'start build lint format types test test:all test:package test:faults test:firefox test:gpu soak ' +
  'bench bench:auto bench:firefox bench:drive bench:files pictures references physics prepare';

const SERIES =
  'hybrid,quads,points,simulation,limit,cpu,snowfall,field,globe,emitter,' +
  'three-instanced,three-pulled,three-triangles,babylon,three-emitter,hybrid-shown,three-shown';

test('every released script is still there', () => {
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining(SCRIPTS.split(' ')));
});

test('every released flag, series and workload of the benchmark keeps its meaning', () => {
  const measuring = `--series ${SERIES} --counts 10,2000 --workload close --size 64x36 --max-frame 50`;
  const others = '--out here --baseline old.json --connect ws://a --connect ws://b --headed';
  expect(parseFlags(`${measuring} ${others}`.split(' '))).toMatchObject({
    plans: [
      { series: SERIES.split(','), counts: [10, 2000], workload: 'close', size: [64, 36], ceilingMs: 50 },
    ],
    out: 'here',
    baseline: 'old.json',
    connect: ['ws://a', 'ws://b'],
    headed: true,
  });
  for (const workload of ['distant', 'street'])
    expect(parseFlags(['--workload', workload]).plans).toMatchObject([{ workload }]);
  expect(parseFlags(['--workload', 'street', '--series', 'bare']).plans).toMatchObject([
    { series: ['bare'] },
  ]);
  expect(parseFlags(['--serve', '3000']).serve).toMatchObject({ port: 3000 });
  for (const help of ['--help', '-h']) expect(parseFlags([help]).help).toBe(true);
});
