import { join } from 'node:path';
import { hideWebGpu } from '../support/devices.ts';
import { expect, appTest as test } from '../support/fixtures.ts';
import { Consumer, expectSnowing, npm } from './consumer.ts';

let consumer: Consumer;

test.use({ viewport: { width: 480, height: 400 } });
test.beforeEach(() => {
  test.slow();
  consumer = new Consumer();
});
test.afterEach(() => consumer.remove());

test('installed from a git URL, it snows in a Vite app', async ({ page }) => {
  consumer.install(consumer.gitUrl());
  consumer.addPage('overlay', 'js', "import { snowOnPage } from 'webgpu-snow/page'; snowOnPage();");
  consumer.addPage(
    'scene',
    'js',
    "import { createSnow } from 'webgpu-snow'; createSnow(document.querySelector('canvas'));",
  );
  const url = await consumer.serve();
  for (const name of consumer.pages) {
    await page.goto(url + name);
    await expectSnowing(page);
  }
});

test('the built site works under a sub-path, and links to the benchmark, the check and the examples', async ({
  page,
}) => {
  const site = join(consumer.root, 'site');
  npm('.', 'run', 'build', '--', '--outDir', site);
  const url = await consumer.host(site, '/some/where/');
  for (const [link, heading] of [
    ['Benchmark', /benchmark/],
    ['Check this device', /Does it work on this device/],
  ]) {
    await page.goto(`${url}?scene=postcard&autoplay=false`);
    await page.getByText('More').click();
    await page.getByRole('link', { name: link }).click();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(heading);
  }
  for (const [link, title] of [
    ['On a page', /Snow on a page/],
    ['In three.js', /Snow in three/],
  ]) {
    await page.goto(`${url}?scene=postcard&autoplay=false`);
    await page.getByText('More').click();
    await page.getByRole('link', { name: link }).click();
    await expect(page).toHaveTitle(title);
    expect(page.url()).toContain('/some/where/');
    await expectSnowing(page);
  }
  await page.getByRole('link', { name: 'In Babylon.js' }).click();
  await expect(page).toHaveTitle(/Snow in Babylon/);
  await expectSnowing(page);

  await page.addInitScript(hideWebGpu);
  await page.reload();
  await expect(page.getByRole('status')).toHaveText(/^This example needs WebGPU/);
  await page.getByRole('link', { name: 'In three.js' }).click();
  await expect(page).toHaveTitle(/Snow in three/);
  await expectSnowing(page);
});
