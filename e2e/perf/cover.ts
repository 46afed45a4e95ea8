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

type Pair = Record<'bare' | 'snowy', Cost>;
type Costs = Record<string, Pair>;

/** Runs in the page. Frames with snow and without take turns, and the round in which it adds the median time is kept. */
async function measure([kind, total]: [CrowdKind, number]): Promise<Costs> {
  const entry = '/e2e/perf/crowd.ts';
  const { Crowd } = (await import(entry)) as typeof import('./crowd.ts');
  const crowd = await Crowd.create(kind, total);
  const { camera, turning } = crowd;
  await crowd.letItSnow();
  const [rounds, frames] = [7, 30];
  const changes = {
    'a box turns': () => turning.rotateY(0.05),
    'the camera turns': () => camera.rotateOnWorldAxis(camera.up, (2 * Math.PI) / frames),
  };
  const costs: Costs = {};
  for (const [name, change] of Object.entries(changes)) {
    const pairs: Pair[] = [];
    // The first rounds only warm up: three.js prepares a mesh when it first sees it.
    for (let round = -2; round < rounds; round++) {
      crowd.isSnowy = false;
      const bare = await crowd.costOf(frames, 0, change);
      crowd.isSnowy = true;
      const snowy = await crowd.costOf(frames, 0, change);
      if (round >= 0) pairs.push({ bare, snowy });
    }
    const addedBy = ({ bare, snowy }: Pair): number => snowy.ms - bare.ms;
    costs[name] = pairs.sort((a, b) => addedBy(a) - addedBy(b))[rounds >> 1] as Pair;
  }
  return costs;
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
