// The benchmark page, as its user meets it.
import { resultsToJson } from '../../src/bench/results.ts';
import { button, downloadBy, dropAll, expectAccessible } from '../support/app.ts';
import { expect, IN_SOFTWARE } from '../support/fixtures.ts';
import { pointAt, runOf } from '../support/runs.ts';
import { utf8 } from '../support/samples.ts';
import { siteTest as test } from '../support/site.ts';

const savedText = async (page, name) => new TextDecoder().decode((await downloadBy(page, name)).bytes);
const group = (page, name) => page.getByRole('group', { name, exact: true });
const tick = (page, name) => page.getByRole('checkbox', { name, exact: true });
const fileOf = (...runs) => utf8(resultsToJson(runs));
const cards = (page) => page.locator('.score h3');

async function openForm(page) {
  await page.goto('?bench');
  await page.getByText('Series and counts').click();
}

test('the form offers only the series of its workload, with all and none', async ({ page }) => {
  await openForm(page);
  await expect(page.getByText('3 series, at rising counts')).toBeVisible();
  await page.getByLabel(/^Full/).check();
  await expect(tick(page, 'Babylon.js')).toBeChecked();
  await page.getByLabel('Workload').selectOption('street');
  await expect(tick(page, 'Babylon.js')).toHaveCount(0);
  await expect(page.getByText('4 series')).toBeVisible();
  await expectAccessible(page);
  for (const none of await button(page, 'none').all()) await none.click();
  await button(page, 'Start').click();
  await expect(page.getByRole('alert')).toContainText('Tick at least one series');
  await button(group(page, 'Other libraries'), 'all').click();
  await expect(page.getByText('2 series')).toBeVisible();
});

test('a run times single frames at the chosen counts, and survives a reload; an empty one is not kept', async ({
  page,
}) => {
  await openForm(page);
  await button(page, 'Start').click();
  await button(page, 'Cancel').click();
  await expect(page.locator('#status')).toContainText('no run is kept');
  await expect(button(page, 'Save JSON')).toBeDisabled();

  await button(group(page, 'Other libraries'), 'none').click();
  for (const count of ['1,000', '5,000']) await tick(page, count).check();
  await button(page, 'Start').click();
  await expect(page.locator('#status')).toContainText(/5,000 flakes: about (\d+ s to )?\d+ s left/, {
    timeout: 120_000,
  });
  await expect(page.locator('#status')).toHaveText('Done.', { timeout: 120_000 });
  await page.reload();
  const score = IN_SOFTWARE ? /held at 60 fps.*\(software adapter\)/ : /held at 60 fps/;
  await expect(page.locator('.score')).toContainText(score);
  await expect(page.locator('.score')).toContainText(/Single frames of 5,000 flakes.*99th percentile.*worst/);
  await expect(page.locator('figure > svg:visible')).toHaveCount(1);
  const { runs } = JSON.parse(await savedText(page, 'Save JSON'));
  expect(runs).toMatchObject([
    { complete: true, size: [1280, 720], workload: 'distant', adapter: { software: IN_SOFTWARE } },
  ]);
  const measured = runs[0].points.map(({ series, count }) => `${series} ${count}`);
  expect(measured.sort()).toEqual(['hybrid 1000', 'hybrid 5000', 'hybrid-shown 1000', 'hybrid-shown 5000']);
  for (const { series, batchMs, singleMs = [] } of runs[0].points) {
    expect(batchMs.length).toBeGreaterThanOrEqual(6);
    expect(singleMs.length >= 15).toBe(series === 'hybrid-shown');
  }

  await page.getByText('Series and counts').click();
  await button(page, 'Start').click();
  await expect(cards(page)).toHaveCount(2, { timeout: 120_000 });
  await button(page, 'Cancel').click();
  await expect(page.locator('#status')).toContainText('The finished points are kept');
  await expect(cards(page).last()).toContainText('unfinished');
});

test('runs are opened once, renamed, removed and brought back; every bad file is named; names stay text', async ({
  page,
}) => {
  await page.goto('?bench');
  await button(page, 'Start').waitFor();
  const machine = '<script>x</script>\u00a0&';
  const first = runOf([pointAt('hybrid', 1e6, 10), pointAt('<b>new</b>', 1e6, 10)], { machine });
  const second = runOf([pointAt('hybrid', 1e5, 10)], { machine, date: '2026-03-04T12:00:00Z' });
  const files = {
    'wrong.json': utf8('{}'),
    'good.json': fileOf(first, second),
    'none.json': fileOf(),
    'empty.json': fileOf(runOf([])),
    'again.json': fileOf(first),
  };
  await dropAll(page, files);
  await expect(page.getByRole('alert').locator('p')).toHaveText([
    /^wrong\.json is not a benchmark result/,
    /^none\.json holds no run/,
    /^empty\.json holds no run/,
    /^again\.json: .* is here already/,
  ]);
  await expect(page.getByRole('alert')).toBeInViewport({ ratio: 0.99 });
  await expect(cards(page)).toHaveText([/^1\. <script>.*202[56]/, /^2\. <script>.*Mar 2026/]);
  await expectAccessible(page);
  expect(await savedText(page, 'Save CSV')).toMatch(/\n<script>x<\/script>.&,acme.*,2026-03-04T12:00:00Z,/);
  const chartText = await page.evaluate(
    (svg) => new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement.textContent,
    await savedText(page, 'Save SVG'),
  );
  for (const text of [machine, '<b>new</b>', '60 fps', '30 fps', 'Mar 2026'])
    expect(chartText).toContain(text);
  expect(chartText).not.toContain('error');

  await button(page, 'Rename…').last().click();
  await page.keyboard.type('laptop');
  await page.keyboard.press('Enter');
  await expect(cards(page).last()).toContainText('laptop');
  await button(page, 'Remove').last().click();
  await button(page, 'Undo').click();
  await button(page, 'Remove').first().click();
  await dropAll(page, { 'second.json': fileOf(second) });
  await expect(page.getByRole('alert')).toContainText('is here already');
  await page.reload();
  await expect(cards(page)).toHaveText([/^laptop, /]);
});

for (const width of [320, 1280]) {
  test(`at ${width} pixels no chart clips a label or shrinks its text, and a lone point has its name`, async ({
    page,
  }) => {
    await page.setViewportSize({ width, height: 700 });
    await page.goto('?bench');
    await button(page, 'Start').waitFor();
    const passes = { flakes: 3, picture: 1 };
    const climb = [1e3, 1e5, 5e7].map((count) => ({
      ...pointAt('three-additive', count, count / 1e4),
      passes,
    }));
    const long = runOf([...climb, pointAt('field', 5e5, 900)], { machine: 'W'.repeat(60) });
    const oneCount = runOf([pointAt('three-emitter', 2e4, 40)], {
      workload: 'close',
      machine: '雪'.repeat(60),
    });
    await dropAll(page, { 'runs.json': fileOf(long, oneCount) });
    await expect(cards(page)).toHaveCount(2);
    for (const fold of await page.getByText('Frame times and passes').all()) await fold.click();
    await expect(page.locator('svg text', { hasText: 'field scene: 1.11' })).toBeVisible();
    const charts = await page.locator('figure > svg').evaluateAll((all) =>
      all.map((chart) => {
        const { left, right, top, bottom, width } = chart.getBoundingClientRect();
        const clipped = [...chart.querySelectorAll('text')].filter((text) => {
          const box = text.getBoundingClientRect();
          return (
            box.width > 0 && (box.left < left || box.right > right || box.top < top || box.bottom > bottom)
          );
        });
        return {
          clipped: clipped.map((text) => text.textContent),
          isShrunk: width < 0.98 * chart.getAttribute('width'),
        };
      }),
    );
    expect(charts).toEqual(Array(5).fill({ clipped: [], isShrunk: false }));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  });
}

test('the bars of one count come fastest first, and a series that draws nothing does not dwarf them', async ({
  page,
}) => {
  await page.goto('?bench');
  await button(page, 'Start').waitFor();
  const points = [pointAt('quads', 2e4, 100), pointAt('simulation', 2e4, 0.5), pointAt('hybrid', 2e4, 50)];
  await dropAll(page, { 'runs.json': fileOf(runOf(points, { workload: 'close' })) });
  const chart = page.locator('figure > svg').first();
  await expect(chart.locator('text', { hasText: /: [\d,]+ fps/ })).toHaveText([
    'simulation alone: 2,000 fps',
    'hybrid: 20 fps',
    'quads: 10 fps',
  ]);
  await expect(chart).toContainText('off the scale');
  const widths = await chart
    .locator('svg rect')
    .evaluateAll((bars) => bars.map((bar) => bar.getBBox().width));
  expect(widths.map((width) => width / widths[2])).toEqual(
    [3, 2, 1].map((ratio) => expect.closeTo(ratio, 1)),
  );
});
