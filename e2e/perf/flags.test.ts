import { expect, test } from 'vitest';
import { runsToJudge } from './baseline.ts';
import { parseFlags } from './flags.ts';

test('flags become plans', () => {
  const { plans } = parseFlags([
    '--counts',
    '1e3, 20',
    '--series=hybrid,cpu',
    '--workload',
    'close',
    '--size',
    '64x36',
  ]);
  expect(plans).toEqual([
    { workload: 'close', counts: [1000, 20], series: ['hybrid', 'cpu'], size: [64, 36] },
  ]);
  expect(parseFlags([]).plans.map(({ workload, counts }) => [workload, counts])).toEqual([
    ['distant', undefined],
    ['close', [20_000]],
    ['street', [500_000]],
  ]);
  expect(parseFlags(['--workload', 'street']).plans[0].series).toEqual([
    'hybrid',
    'three-pulled',
    'three-triangles',
    'bare',
  ]);
});

test('a default run is judged against a baseline that has no street, but a street that was asked for is not passed over', () => {
  const [distant, street] = [{ workload: 'distant' }, { workload: 'street' }];
  const judged = (line, baseline) =>
    runsToJudge([distant, street], baseline, parseFlags(line).namesWorkloads);
  expect(judged([], [distant])).toEqual([distant]);
  expect(judged([], [distant, street])).toEqual([distant, street]);
  expect(judged(['--workload', 'distant,street'], [distant])).toEqual([distant, street]);
});

test.each([
  [
    '--counts 1,000',
    '--counts must be whole numbers from 1 to 50000000, with commas between them, not "000".',
  ],
  ['--series hybird', '--series must be a list of hybrid, quads'],
  ['--workload far', 'not "far"'],
  [
    '--workload street --series cpu',
    '--series must be some of hybrid, three-pulled, three-triangles, bare for street',
  ],
  ['--turns 0', '--turns must be a whole number from 1 to 1000'],
  ['--size 1280', '--size must be like 1280x720'],
  ['--connect desk:3000', '--connect must be a URL'],
  ['--cuonts 5', "Unknown option '--cuonts'. See npm run bench -- --help."],
  ['--out', 'argument missing'],
])('%s is refused', (line, message) => {
  expect(() => parseFlags(line.split(' '))).toThrow(message);
});
