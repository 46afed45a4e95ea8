import { expect, test } from 'vitest';
import { pointAt, runOf } from '../../e2e/support/runs.ts';
import { compare } from './compare.ts';
import { headline, ratios } from './findings.ts';
import { nextCount, paceFor, predictMs, SeriesRunner } from './series-runner.ts';

const hybrid = (...pairs) => runOf(pairs.map(([count, ms]) => pointAt('hybrid', count, ms)));

test('the score is where frames cross 60 fps, with its interval', () => {
  expect(headline(hybrid([1e6, 10], [2e6, 20]))).toBe(
    '1,670,000 flakes held at 60 fps (95% interval 1,650,000 to 1,680,000) on acme.',
  );
  expect(headline(hybrid([1000, 1]))).toMatch(/^At least 1,000 flakes/);
  expect(headline({ ...hybrid([1000, 20]), adapter: { name: 'cpu', software: true } })).toBe(
    'No measured count was held at 60 fps on cpu (software adapter): the lowest was 1,000.',
  );
});

test('only the fastest peer is compared', () => {
  const points = [
    pointAt('hybrid', 5e5, 10),
    pointAt('babylon', 5e5, 900),
    pointAt('three-pulled', 5e5, 60),
    pointAt('cpu', 5e5, 20),
  ];
  expect(ratios(runOf(points))).toEqual([
    expect.stringMatching(/three.js, pulled quads: 6.00× \(6.00 to 6.00\)$/),
  ]);
});

const sampled = (series, batchMs, light) => ({ ...pointAt(series, 5e5, 1), batchMs, light });

test('a ratio comes from pairs, so what slows both cancels; and one that is not within 15% says so', () => {
  const drifting = [10, 20, 10, 30, 12, 25];
  const against = (peer) => ratios(runOf([sampled('hybrid', drifting), sampled('babylon', peer)]))[0];
  expect(against(drifting.map((ms) => 4 * ms))).toMatch(/: 4.00× \(4.00 to 4.00\)$/);
  expect(against(Array(6).fill(60))).toMatch(/: 4.00× \(2.00 to 6.00, which is not within 15%\)$/);
});

test('a peer that draws another picture gets no ratio, and the next fastest is compared', () => {
  const points = [
    sampled('hybrid', [10], 0.1),
    sampled('babylon', [20], 0.084),
    sampled('three-pulled', [50], 0.114),
  ];
  expect(ratios(runOf(points))).toEqual([
    expect.stringMatching(/Babylon.js: no ratio, as it draws 84% of the light$/),
    expect.stringMatching(/pulled quads: 5.00×/),
  ]);
});

test('an added time that is lost in the noise gives no absurd figure', () => {
  const added = (own) =>
    ratios(
      runOf([
        sampled('bare', Array(6).fill(100)),
        sampled('hybrid', own),
        sampled('three-triangles', Array(6).fill(120)),
      ]),
    )[1];
  expect(added([110, 110, 110, 110, 110, 99])).toMatch(/: 2.00× \(2.00 or more, which is not within 15%\)$/);
  expect(added(Array(6).fill(99))).toMatch(/no ratio, as the time that hybrid adds is lost in the noise$/);
});

test('in the street, the time and the light that count are those added to the bare scene', () => {
  const street = (light) =>
    ratios(
      runOf(
        [
          sampled('bare', [100], 0.5),
          sampled('hybrid', [150], 0.6),
          sampled('three-triangles', [300], light),
        ],
        { workload: 'street' },
      ),
    );
  expect(street(0.61)).toEqual([
    expect.stringMatching(/frame rate.*: 2.00×/),
    expect.stringMatching(/snow adds.*: 4.00×/),
  ]);
  expect(street(0.63)).toEqual([expect.stringMatching(/no ratio, as it draws 130% of the light$/)]);
});

test('a stand-in of 0.1 ms is measured as that, by a browser that reports only every 100 ms', async () => {
  let now = 37;
  const meter = {
    async sample(_, frames) {
      const start = now;
      now = 100 * Math.ceil((now + 0.1 * frames) / 100);
      return { ms: (now - start) / frames, cpuMs: 0, uploadBytes: 0 };
    },
  };
  const runner = new SeriesRunner('limit', [1000], {}, meter, paceFor(400, 100));
  runner.contender = { setCount() {} };
  await runner.reach(1000);
  while (!runner.satisfied) await runner.sample();
  for (const ms of runner.point(1000).batchMs) expect(Math.abs(ms / 0.1 - 1)).toBeLessThan(0.06);
});

test('a slowdown must clear both intervals and the drift between runs', () => {
  const slowdownsAt = (ms, spread) =>
    compare([runOf([pointAt('hybrid', 1000, ms, spread)])], [hybrid([1000, 10])]).slowdowns.length;
  expect([slowdownsAt(5), slowdownsAt(11), slowdownsAt(13, 0.3), slowdownsAt(13)]).toEqual([0, 0, 0, 1]);
});

test('runs of another size or adapter, or with nothing in common, are not comparable', () => {
  const mismatch = (baseline) => compare([hybrid([1000, 99])], [baseline]);
  expect(mismatch({ ...hybrid([1000, 1]), size: [64, 64] })).toEqual({
    compared: 0,
    slowdowns: [],
    mismatches: [expect.stringContaining('the size is 1280×720 here but 64×64 in the baseline')],
  });
  expect(mismatch({ ...hybrid([1000, 1]), adapter: { name: 'other' } }).mismatches[0]).toContain(
    'the adapter is acme',
  );
  expect(mismatch(hybrid([5, 1])).mismatches[0]).toContain('share no series and count');
});

test('a prediction tells a fixed cost from one that grows', () => {
  expect(predictMs([{ count: 1000, ms: 10 }], 3000)).toBe(30);
  expect(
    predictMs(
      [
        { count: 1000, ms: 101 },
        { count: 3000, ms: 103 },
      ],
      30_000,
    ),
  ).toBe(130);
});

test('the first jump from a slow frame stays under the ceiling', () => {
  expect(nextCount([{ count: 1000, ms: 990 }], 500_000, 2000)).toBe(2000);
});

test('a climb takes a short step where noise on a fixed cost makes a long one look dangerous', () => {
  const after = (firstMs, lastMs) =>
    nextCount(
      [
        { count: 1000, ms: firstMs },
        { count: 20_000, ms: lastMs },
      ],
      1e6,
      2000,
    );
  expect([after(900, 910), after(900, 1050), after(20, 400)]).toEqual([200_000, 50_000, 200_000]);
});
