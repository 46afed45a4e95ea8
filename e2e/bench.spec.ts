import { readFileSync } from 'node:fs';
import { resultsToJson } from '../src/bench/results.ts';
import { appTest, expect, expectWithin, IN_SOFTWARE, test } from './support/fixtures.ts';
import { pointAt, runOf } from './support/runs.ts';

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

appTest('the page sweeps, cancels, saves, and overlays saved results as text @quick', async ({ page }) => {
  const save = async (name) => {
    const saved = page.waitForEvent('download');
    await page.getByRole('button', { name }).first().click();
    return readFileSync(await (await saved).path(), 'utf8');
  };
  const open = (text) =>
    page
      .locator('input[type=file]')
      .setInputFiles({ name: 'r.json', mimeType: '', buffer: Buffer.from(text) });

  await page.goto('?bench');
  await page.getByRole('button', { name: 'Start' }).waitFor();
  for (const box of (await page.getByRole('checkbox').all()).slice(1)) await box.uncheck();
  await page.getByRole('button', { name: 'Start' }).click();
  await expect(page.locator('#status')).toContainText(/hybrid, [\d,]+ flakes\. About \d+ s left/);
  await expect(page.locator('.score')).toContainText(
    IN_SOFTWARE ? /held at 60 fps.*\(software adapter\)/ : /held at 60 fps/,
  );
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.locator('#status')).toContainText('Cancelled');
  await expect(page.locator('figure > svg')).toHaveCount(3);
  const [run] = JSON.parse(await save('Save JSON')).runs;
  expect(run).toMatchObject({
    complete: false,
    size: [1280, 720],
    workload: 'distant',
    adapter: { software: IN_SOFTWARE },
  });
  expect(run.points[0].batchMs.length).toBeGreaterThanOrEqual(6);

  await open('{}');
  await expect(page.getByRole('alert')).toContainText('r.json is not a benchmark result');
  const machine = '<script>x</script>\u00a0&';
  await open(
    resultsToJson([runOf([pointAt('hybrid', 1e6, 10), pointAt('<b>new</b>', 1e6, 10)], { machine })]),
  );
  await expect(page.locator('.score')).toHaveCount(2);
  expect(await save('Save CSV')).toContain(`\n${machine},acme`);
  const chartText = await page.evaluate(
    (svg) => new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement.textContent,
    await save('Save SVG'),
  );
  for (const text of [
    machine,
    '<b>new</b>',
    '60 fps',
    '30 fps',
    ...(IN_SOFTWARE ? ['software adapter'] : []),
  ])
    expect(chartText).toContain(text);
  expect(chartText).not.toContain('error');
});
