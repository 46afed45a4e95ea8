// `npm run bench:drive`.
import type { Leg } from '../../src/bench/drive.ts';
import { formatFigure } from '../../src/bench/findings.ts';
import { adapterLabel } from '../../src/bench/results.ts';
import { serveProject } from '../server.ts';
import { launchHere, openPage } from './machines.ts';

const KILOMETRES = 10;

function print({ km, range, frameMs, gpuBytes }: Leg): void {
  const [median, low, high] = [frameMs.median, frameMs.low, frameMs.high].map(formatFigure);
  console.log(
    `| ${km} | ${range.toFixed(1)} | ${median} (${low} to ${high}) | ${(gpuBytes / 1e6).toFixed(1)} |`,
  );
}

const [site, { browser }] = await Promise.all([serveProject(), launchHere(false)]);
const page = await openPage(browser, site.url);
await page.exposeFunction('reportLeg', print);
const machine = await page.evaluate(async () => {
  const entry = '/src/bench/machine.ts';
  return ((await import(entry)) as typeof import('../../src/bench/machine.ts')).inspectMachine();
});
console.log(`On ${adapterLabel(machine)}, ${machine.browser}:\n`);
console.log(
  '| km driven | km from the start | Frame, ms (95% interval) | GPU memory, MB |\n|---|---|---|---|',
);
await page.evaluate(async (kilometres) => {
  const entry = '/src/bench/drive.ts';
  const { longDrive } = (await import(entry)) as typeof import('../../src/bench/drive.ts');
  await longDrive(kilometres, Reflect.get(window, 'reportLeg'));
}, KILOMETRES);
await browser.close();
await site.close();
