// `npm run bench:cover`: what lying snow adds to a frame of three.js's, beside many things that stand still.
import { serveProject } from '../server.ts';
import type { Costs, CrowdKind } from './crowd.ts';
import { launchHere } from './machines.ts';

const CROWDS: [CrowdKind, number][] = [
  ['meshes', 1000],
  ['meshes', 10_000],
  ['instances', 10_000],
  ['instances', 100_000],
];

/** Runs in the page. */
async function measure([kind, total]: [CrowdKind, number]): Promise<Costs> {
  const entry = '/e2e/perf/crowd.ts';
  return ((await import(entry)) as typeof import('./crowd.ts')).compare(kind, total);
}

const site = await serveProject();
const { browser } = await launchHere(false);
try {
  const rows = [];
  for (const crowd of CROWDS) {
    const page = await browser.newPage();
    await page.goto(`${site.url}e2e/support/blank.html`);
    for (const [change, { bare, snowy }] of Object.entries(await page.evaluate(measure, crowd))) {
      rows.push({
        scene: `${crowd[1].toLocaleString('en-US')} ${crowd[0]}`,
        change,
        'three.js, ms': Number(bare.ms.toFixed(1)),
        'snow adds, ms': Number((snowy.ms - bare.ms).toFixed(1)),
        'three.js, draws': Math.round(bare.draws),
        'snow adds, draws': Math.round(snowy.draws - bare.draws),
      });
    }
    await page.close();
  }
  console.table(rows);
} finally {
  await browser.close();
  await site.close();
}
