// Measures both workloads in Firefox, each at its own count.
import type { Plan } from '../../src/bench/plan.ts';
import { DEFAULT_SIZE, WORKLOADS } from '../../src/bench/workloads.ts';
import { launchFirefox } from '../firefox/launch.ts';
import { serveProject } from '../server.ts';
import { printRun } from './output.ts';

const SERIES: Plan['series'] = [
  'hybrid',
  'quads',
  'simulation',
  'limit',
  'three-instanced',
  'three-pulled',
  'three-triangles',
  'babylon',
];

const site = await serveProject();
const browser = await launchFirefox();
const page = await browser.newPage();
await page.goto(`${site.url}e2e/support/blank.html`);
for (const workload of ['distant', 'close'] as const) {
  const plan: Plan = {
    machine: 'Firefox',
    workload,
    size: DEFAULT_SIZE,
    series: SERIES,
    counts: [WORKLOADS[workload].count],
  };
  const run = await page.evaluate(async (plan) => {
    const entry = '/src/bench/remote.ts';
    const { sweepForRunner } = (await import(entry)) as typeof import('../../src/bench/remote.ts');
    return sweepForRunner(plan, () => {});
  }, plan);
  printRun(run);
}
await browser.close();
await site.close();
