// `npm run bench:cover`: what lying snow adds to a frame of three.js's, beside many things that stand still.
import { serveProject } from '../server.ts';
import type { Cost, CrowdKind } from './crowd.ts';
import { launchHere } from './machines.ts';

const CROWDS: [CrowdKind, number][] = [
  ['meshes', 1000],
  ['meshes', 10_000],
  ['instances', 10_000],
  ['instances', 100_000],
];

type Costs = Record<string, { bare: Cost; snowy: Cost }>;

/** Runs in the page. */
async function measure([kind, total]: [CrowdKind, number]): Promise<Costs> {
  const entry = '/e2e/perf/crowd.ts';
  const { Crowd } = (await import(entry)) as typeof import('./crowd.ts');
  const crowd = await Crowd.create(kind, total);
  const { camera, turning } = crowd;
  const start = camera.quaternion.clone();
  const [frames, warming] = [30, 15];
  const runs: Cost[][] = [];
  for (const isSnowy of [false, true]) {
    if (isSnowy) await crowd.letItSnow();
    camera.quaternion.copy(start);
    const box = await crowd.costOf(frames, warming, () => turning.rotateY(0.05));
    // A whole turn to warm up, since three.js prepares a mesh when it first sees it, and a whole turn to measure.
    const turn = await crowd.costOf(frames, frames, () =>
      camera.rotateOnWorldAxis(camera.up, (2 * Math.PI) / frames),
    );
    runs.push([box, turn]);
  }
  const pairs = ['a box turns', 'the camera turns'].map((name, at) => [
    name,
    { bare: runs[0]?.[at], snowy: runs[1]?.[at] },
  ]);
  return Object.fromEntries(pairs);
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
