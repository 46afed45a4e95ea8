import { expect, expectWithin, test } from './support/fixtures.ts';

test('every contender that draws does the same job, and only the CPU loop uploads more for more flakes', async ({
  page,
}) => {
  const found = await page.evaluate(async () => {
    const { SERIES } = await import('/src/bench/series.ts');
    const { Meter } = await import('/src/bench/meter.ts');
    const meter = new Meter(new AbortController().signal);
    const found = {};
    for (const name of ['hybrid', 'cpu', 'three-instanced', 'three-pulled', 'three-triangles', 'babylon']) {
      const contender = await SERIES[name].start({ workload: 'close', size: [320, 180] });
      const uploads = [];
      for (const count of [500, 5000]) {
        await contender.setCount(count);
        await contender.run(2);
        uploads.push((await meter.sample(contender, 1)).uploadBytes);
      }
      const before = await contender.picture();
      await contender.run(6);
      const moved = kit.changed(before, await contender.picture());
      found[name] = { light: kit.light(before), moved, growth: uploads[1] - uploads[0] };
      contender.destroy();
    }
    return found;
  });
  for (const [name, { light, moved, growth }] of Object.entries(found)) {
    expectWithin(light, found.hybrid.light, 0.2);
    expect(moved, name).toBeGreaterThan(3000);
    expect(growth, name).toBe(name === 'cpu' ? 4500 * 16 : 0);
  }
});

test('the emitter, the street and a shown canvas are the same job for both libraries, and off screen each waits once a batch', async ({
  page,
}) => {
  const pairs = await page.evaluate(async () => {
    const { startSeries } = await import('/src/bench/series.ts');
    const { onSubmittedWorkDone } = GPUQueue.prototype;
    let waits = 0;
    GPUQueue.prototype.onSubmittedWorkDone = function () {
      waits++;
      return onSubmittedWorkDone.call(this);
    };
    const measure = async (series, workload) => {
      const contender = await startSeries(series, { workload, size: [640, 360] });
      await contender.setCount(150_000);
      waits = 0;
      await contender.run(3);
      const found = { waits, light: kit.light(await contender.picture()) };
      contender.destroy();
      return found;
    };
    const pairs = [];
    for (const [workload, ...names] of [
      ['distant', 'emitter', 'three-emitter'],
      ['distant', 'hybrid-shown', 'three-shown'],
      ['street', 'hybrid', 'three-triangles'],
      ['distant', 'tinted', 'three-tinted'],
      ['distant', 'additive', 'three-additive'],
    ])
      pairs.push([await measure(names[0], workload), await measure(names[1], workload)]);
    return pairs;
  });
  for (const [own, peer] of pairs) expectWithin(peer.light, own.light, 0.15);
  expect([...pairs[0], ...pairs[2]].map(({ waits }) => waits)).toEqual([1, 1, 1, 1]);
});

test('a batch that a hidden tab touched is run again, and a series stops short of the ceiling', async ({
  page,
}) => {
  const { batches, run } = await page.evaluate(async () => {
    const { Meter } = await import('/src/bench/meter.ts');
    const { SERIES } = await import('/src/bench/series.ts');
    const { sweep } = await import('/src/bench/sweep.ts');
    const setHidden = (value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    };
    const limit = await SERIES.limit.start();
    const batches = [];
    const meter = new Meter(new AbortController().signal);
    const watched = {
      run(frames) {
        if (batches.push(document.hidden) === 1) {
          setHidden(true);
          setTimeout(() => setHidden(false), 300);
        }
        return limit.run(frames);
      },
    };
    await meter.sample(watched, 1);
    meter.close();
    const plan = {
      machine: '',
      workload: 'distant',
      size: [64, 36],
      series: ['quads'],
      counts: [1000, 50_000_000],
      ceilingMs: 100,
    };
    return { batches, run: await sweep(plan, () => {}) };
  });
  expect(batches).toEqual([false, false]);
  expect(run.points.map(({ count }) => count)).toEqual([1000]);
  expect(run.stops).toEqual([
    { series: 'quads', count: 50_000_000, reason: expect.stringContaining('over the ceiling of 100') },
  ]);
});
