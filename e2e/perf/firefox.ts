// Measures in Firefox what the runner's flags ask for, or with none each workload at its own count.
import type { Plan } from '../../src/bench/plan.ts';
import { takesPart } from '../../src/bench/series.ts';
import { DEFAULT_SIZE, WORKLOADS } from '../../src/bench/workloads.ts';
import { launchFirefox } from '../firefox/launch.ts';
import { serveProject } from '../server.ts';
import { parseFlags } from './flags.ts';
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
  'bare',
];

const flags = process.argv.slice(2);
const plans =
  flags.length > 0
    ? parseFlags(flags).plans
    : (['distant', 'close', 'street'] as const).map((workload) => ({
        workload,
        size: DEFAULT_SIZE,
        series: SERIES.filter((name) => takesPart(name, workload)),
        counts: [WORKLOADS[workload].count],
      }));

const site = await serveProject();
const browser = await launchFirefox();
const page = await browser.newPage();
await page.goto(`${site.url}e2e/support/blank.html`);
for (const asked of plans) {
  const plan: Plan = { ...asked, machine: 'Firefox' };
  const run = await page.evaluate(async (plan) => {
    const entry = '/src/bench/sweep.ts';
    const { sweep } = (await import(entry)) as typeof import('../../src/bench/sweep.ts');
    return sweep(plan, () => {});
  }, plan);
  printRun(run);
}
await browser.close();
await site.close();
