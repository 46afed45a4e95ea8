import { fork } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium, expect, test } from '@playwright/test';
import { launchOptions } from './browser.ts';

const SMALL = ['--series', 'hybrid', '--counts', '1000', '--size', '160x90'];

/** Windows cannot send a signal to a child, only end it. So the child raises the one that it is sent as a message. */
const RELAY =
  'data:text/javascript,process.on("message", (signal) => process.emit(signal)); process.channel.unref()';

function bench(...args) {
  const execArgv = ['--import', 'tsx', '--import', RELAY];
  const child = fork('e2e/perf/run.ts', args, { execArgv, silent: true });
  let output = '';
  const keep = (chunk) => {
    output += chunk;
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', keep);
  const done = new Promise((resolve) => child.on('close', (status) => resolve({ status, output })));
  return Object.assign(done, { child });
}

const launchServer = async () =>
  chromium.launchServer({ ...(await launchOptions('software')), host: '127.0.0.1' });
const out = (...path) => test.info().outputPath(...path);
const resultsIn = (folder) => JSON.parse(readFileSync(out(folder, 'results.json'), 'utf8'));

test('it writes its four files, and judges a run against a baseline', async ({ page }) => {
  const first = await bench(...SMALL, '--out', out('first'));
  expect(first).toMatchObject({ status: 0, output: expect.stringMatching(/hybrid +1,000/) });
  expect(readFileSync(out('first', 'results.csv'), 'utf8')).toContain(',160,90,distant,hybrid,1000,');
  await page.context().setOffline(true);
  await page.goto(pathToFileURL(out('first', 'fps.svg')).href);
  await expect(page.locator('text', { hasText: '60 fps' })).toBeVisible();
  await page.goto(pathToFileURL(out('first', 'report.html')).href);
  await expect(page.getByAltText('What hybrid drew')).toHaveJSProperty('naturalWidth', 160);

  const server = await launchServer();
  // Baselines far from any real time, so that the verdicts do not depend on how busy this machine is.
  const against = (change) => {
    const results = resultsIn('first');
    change(results.runs[0]);
    writeFileSync(out('baseline.json'), JSON.stringify(results));
    return bench(
      ...SMALL,
      '--out',
      out('next'),
      '--baseline',
      out('baseline.json'),
      '--connect',
      server.wsEndpoint(),
    );
  };
  const faster = await against((run) => run.points[0].batchMs.fill(0.001));
  expect(faster).toMatchObject({ status: 1, output: expect.stringContaining('Slower than the baseline') });
  const slower = await against((run) => run.points[0].batchMs.fill(10_000));
  expect(slower).toMatchObject({ status: 0, output: expect.stringContaining('No slowdown') });
  const other = await against((run) => run.size.reverse());
  expect(other).toMatchObject({ status: 2, output: expect.stringContaining('not comparable') });
  await server.close();
});

test('it merges the results of several browser servers', async () => {
  const servers = [await launchServer(), await launchServer()];
  const flags = servers.flatMap((server) => ['--connect', server.wsEndpoint()]);
  const { status } = await bench(...SMALL, '--out', out('both'), ...flags);
  await Promise.all(servers.map((server) => server.close()));
  expect(status).toBe(0);
  const hosts = servers.map((server) => new URL(server.wsEndpoint()).host);
  expect(resultsIn('both').runs.map((run) => [run.machine, run.points.length])).toEqual(
    hosts.map((host) => [host, 1]),
  );

  const gone = await bench(...SMALL, '--out', out('both'), ...flags.slice(0, 2));
  expect(gone).toMatchObject({
    status: 2,
    output: expect.stringContaining(`No browser server answers at ${hosts[0]}`),
  });
  expect(resultsIn('both').runs).toHaveLength(2);
});

test('an interrupted run keeps the points that it finished', async () => {
  const counts = Array.from({ length: 100 }, (_, index) => 1000 + index).join();
  const running = bench(...SMALL, '--counts', counts, '--out', out('cut'));
  await expect.poll(() => existsSync(out('cut', 'results.json'))).toBe(true);
  running.child.send('SIGINT');
  expect((await running).status).toBe(130);
  const [run] = resultsIn('cut').runs;
  expect(run.complete).toBe(false);
  expect(run.points.length).toBeGreaterThan(0);
  expect(existsSync(out('cut', 'report.html'))).toBe(true);
});

test('a bad baseline is refused before anything is measured', async () => {
  const { status, output } = await bench('--baseline', 'package.json', '--out', out('none'));
  expect([status, existsSync(out('none'))]).toEqual([2, false]);
  expect(output).toMatch(/^.*package\.json is not a benchmark result.*\n$/);
});
