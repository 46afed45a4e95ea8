import { readdirSync, readFileSync } from 'node:fs';
import { claimGpu, recordWork } from './support/devices.ts';
import { expect, appTest as test } from './support/fixtures.ts';

const SOURCES = readdirSync('wgsl', { recursive: true })
  .filter((file) => file.endsWith('.wgsl'))
  .map((file) => ({
    name: file.slice(0, -5).replaceAll('\\', '/'),
    text: readFileSync(`wgsl/${file}`, 'utf8'),
  }));

test('the check passes as a GPU would run it, through every shader and switch, with nothing that Safari or Metal trips on', async ({
  page,
  context,
  baseURL,
}) => {
  test.slow();
  const requests = [];
  page.on('request', (request) => requests.push(request));
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.addInitScript(claimGpu);
  await page.addInitScript(recordWork);
  await page.goto('?check');
  await expect(page.getByRole('status')).toHaveText(/^All|checks failed/, { timeout: 500_000 });
  expect(await page.locator('li:not(.pass)').allTextContents()).toEqual([]);

  await page.getByRole('button', { name: 'Copy the report' }).click();
  const report = await page.evaluate(() => navigator.clipboard.readText());
  for (const line of [
    /All 16 checks passed/,
    /^pass {2}The scene field/m,
    /^Browser: .*Chrome/m,
    /^Adapter: .*vendor: nvidia/m,
    /maxBufferSize: \d+/,
  ])
    expect(report).toMatch(line);
  const sent = requests.filter((request) => request.method() !== 'GET' || !request.url().startsWith(baseURL));
  expect(sent.map((request) => request.url())).toEqual([]);

  const { constants, passes, ...all } = await page.evaluate(() => asked);
  // three.js's own shaders have labels of another form.
  const shaders = all.shaders.filter(({ label }) => label.includes('/'));
  const entries = SOURCES.filter(({ text }) => /^@(compute|fragment|vertex)/m.test(text)).map(
    ({ name }) => name,
  );
  expect([...new Set(shaders.map(({ label }) => label.split('+')[0]))].sort()).toEqual(entries.sort());
  const switches = SOURCES.flatMap(
    ({ text }) => text.match(/(?<=^override )\w+(?=: bool = (true|false);)/gm) ?? [],
  );
  const unseen = switches
    .flatMap((name) => [`const ${name}: bool = true;`, `const ${name}: bool = false;`])
    .filter((setting) => !shaders.some(({ code }) => code.includes(setting)));
  // These are for a software adapter and for a compatibility device, and this one is neither.
  expect(unseen.sort()).toEqual(['const DEPTH_AS_FLOATS: bool = true;', 'const SPARES_MAXIMA: bool = true;']);

  expect(shaders.filter(({ code }) => /\boverride\b/.test(code)).map(({ label }) => label)).toEqual([]);
  expect(constants).toEqual([]);
  // The default limits are 12 and 8, and there must be room for one more.
  const crowded = shaders.filter(
    ({ code }) =>
      code.split('var<uniform').length > 12 ||
      (/@compute/.test(code) && code.split('var<storage').length > 8),
  );
  expect(crowded.map(({ label }) => label)).toEqual([]);
  const plain = shaders.filter(({ code }) => code.includes('const SCENIC: bool = false;'));
  expect(plain.length).toBeGreaterThan(5);
  expect(
    plain
      .filter(({ code }) => /> (world|daylight|floorWindow):|texture_depth/.test(code))
      .map(({ label }) => label),
  ).toEqual([]);
  expect(passes.filter(({ label, work }) => work.length === 0 && label !== 'host')).toEqual([]);
});
