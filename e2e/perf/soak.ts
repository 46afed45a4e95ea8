// `npm run soak`: 100,000 frames on one snowfall, through every scene and many sizes. It fails if memory grows.
import type { Options, Snow } from '../../src/index.ts';
import { serveProject } from '../server.ts';
import { launchHere, openPage } from './machines.ts';
import { type Memory, memoryOf } from './memory.ts';

const LAPS = 20;
/** Frames of each scene in a lap. Most go to the scenes that a software adapter draws quickly. */
const LAP: [Options['scene'], number][] = [
  ['snowfall', 100],
  ['field', 100],
  ['globe', 100],
  ['campfire', 100],
  ['postcard', 2000],
  ['flakes', 2600],
];
/** The last quarter of the laps may use this many times the memory of the second quarter. The first warms up. */
const TOLERANCE = { script: 1.05, resident: 1.1 };

async function runLap(lap: typeof LAP): Promise<{ gpuBytes: number; errors: string[] }> {
  const entry = '/src/index.ts';
  const { createSnow } = (await import(entry)) as typeof import('../../src/index.ts');
  const canvas =
    document.querySelector('canvas') ?? document.body.appendChild(document.createElement('canvas'));
  const snow: Snow =
    Reflect.get(window, 'snow') ??
    (await createSnow(canvas, { autoplay: false, quality: 'low', size: [64, 36] }));
  Reflect.set(window, 'snow', snow);
  const errors: string[] = [];
  const deafen = snow.on('error', ({ message }) => errors.push(message));
  let gpuBytes = 0;
  for (const [scene, frames] of lap) {
    for (let part = 0; part < frames / 20; part++) {
      await snow.set({
        scene,
        size: [48 + 8 * (part % 5), 27 + 9 * (part % 3)],
        flakes: { count: 300 + 100 * (part % 4) },
      });
      await Promise.all(Array.from({ length: 20 }, () => snow.frame(1 / 30)));
    }
    gpuBytes += snow.stats.gpuBytes;
  }
  deafen();
  return { gpuBytes, errors };
}

const [site, { browser }] = await Promise.all([serveProject(), launchHere(false)]);
const page = await openPage(browser, site.url);
const framesInALap = LAP.reduce((sum, [, frames]) => sum + frames, 0);
const laps: (Memory & { gpuBytes: number })[] = [];
const faults: string[] = [];
console.log('| Frames | GPU, all scenes, MB | Script, MB | Resident, MB |\n|---|---|---|---|');
for (let lap = 1; lap <= LAPS; lap++) {
  const { gpuBytes, errors } = await page.evaluate(runLap, LAP);
  const { script, resident } = await memoryOf(browser, page);
  laps.push({ gpuBytes, script, resident });
  faults.push(...errors);
  console.log(
    `| ${lap * framesInALap} | ${(gpuBytes / 1e6).toFixed(3)} | ${script.toFixed(2)} | ${resident.toFixed(0)} |`,
  );
}
await browser.close();
await site.close();

if (laps.some(({ gpuBytes }) => gpuBytes !== laps[0]?.gpuBytes))
  faults.push('GPU memory differs between laps.');
for (const kind of ['script', 'resident'] as const) {
  const peak = (quarter: number): number =>
    Math.max(...laps.slice((quarter * LAPS) / 4, ((quarter + 1) * LAPS) / 4).map((lap) => lap[kind]));
  if (peak(3) > TOLERANCE[kind] * peak(1))
    faults.push(`The ${kind} memory grew from ${peak(1).toFixed(1)} to ${peak(3).toFixed(1)} MB.`);
}
console.log(faults.length > 0 ? faults.join('\n') : 'Memory is flat, and nothing failed.');
process.exitCode = Number(faults.length > 0);
