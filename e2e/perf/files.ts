// `npm run bench:files`: the time and the memory of a load, at a usual size and at ten times that; and the longest
// that it keeps the page from running. Words after the command pick the files whose labels have one of them.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Slot } from '../../src/core/files/hints.ts';
import type { Snow } from '../../src/index.ts';
import { SCENES } from '../../src/scenes/common/catalog.ts';
import { serveProject } from '../server.ts';
import { LARGE_FILES, LARGEST_FILES, type LargeFile } from './large-files.ts';
import { launchHere, openPage } from './machines.ts';
import { residentProbe } from './memory.ts';

const SAMPLE_MS = 40;
/** A first, tiny load fetches the decoder and compiles the shaders. */
const WARM_UP = 0.001;

async function startScene(scene: string): Promise<void> {
  const entry = '/src/index.ts';
  const { createSnow } = await import(entry);
  const options = { scene, autoplay: false, quality: 'low', flakes: { count: 0 } };
  Reflect.set(window, 'snow', await createSnow(new OffscreenCanvas(64, 36), options));
  document.body.append(Object.assign(document.createElement('input'), { type: 'file', id: 'picked' }));
}

interface Timing {
  ms: number;
  /** The longest time between two ticks of a timer. */
  blockMs: number;
}

async function timeLoad(slot: Slot): Promise<Timing> {
  const snow: Snow = Reflect.get(window, 'snow');
  await snow.step(0);
  const started = performance.now();
  const ticks = [started];
  const ticking = setInterval(() => ticks.push(performance.now()));
  await snow.load(slot, document.querySelector<HTMLInputElement>('#picked')?.files?.[0] ?? null);
  clearInterval(ticking);
  const ended = performance.now();
  const blockMs = ticks.reduce((longest, tick, at) => Math.max(longest, (ticks[at + 1] ?? ended) - tick), 0);
  return { ms: ended - started, blockMs };
}

const site = await serveProject();
const folder = mkdtempSync(join(tmpdir(), 'snow-files-'));

/** Loads a file at each scale, in a browser of its own. Memory is in MB, over that before the first. */
async function measure(
  { slot, name = 'file', make }: LargeFile,
  scales: number[],
): Promise<(Timing & { peak: number })[]> {
  const { browser } = await launchHere(false);
  const page = await openPage(browser, site.url);
  await page.evaluate(
    startScene,
    Object.entries(SCENES).find(([, { slots }]) => slots.includes(slot))?.[0] ?? '',
  );
  const resident = await residentProbe(browser, 'renderer');
  const results: (Timing & { peak: number })[] = [];
  let idle = 0;
  for (const scale of [WARM_UP, ...scales]) {
    const path = join(folder, `${scale}-${name}`);
    writeFileSync(path, await make(scale));
    await page.setInputFiles('#picked', path);
    let peak = resident();
    if (scale === scales[0]) idle = peak;
    const sample = (): void => {
      peak = Math.max(peak, resident());
    };
    const sampling = setInterval(sample, SAMPLE_MS);
    const timing = await page.evaluate(timeLoad, slot);
    clearInterval(sampling);
    sample();
    results.push({ ...timing, peak: peak - idle });
  }
  await browser.close();
  return results.slice(1);
}

const words = process.argv.slice(2);
const isPicked = ({ label }: LargeFile): boolean =>
  words.length === 0 || words.some((word) => label.includes(word));
const printRow = (...cells: (string | number)[]): void =>
  console.log(`| ${cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(0) : cell)).join(' | ')} |`);
const printHead = (...names: string[]): void =>
  console.log(`\n| ${names.join(' | ')} |\n${'|---'.repeat(names.length)}|`);
const withRatio = ([usual = 0, large = 0]: number[]): (string | number)[] => [
  usual,
  large,
  (large / usual).toFixed(1),
];

printHead(
  'Slot',
  'Usual file',
  'Time, ms',
  'At 10×',
  'Ratio',
  'Peak memory, MB',
  'At 10×',
  'Ratio',
  'Longest block, ms',
);
for (const file of LARGE_FILES.filter(isPicked)) {
  const results = await measure(file, [1, 10]);
  const [times, peaks] = [results.map(({ ms }) => ms), results.map(({ peak }) => peak)];
  printRow(
    `\`${file.slot}\``,
    file.label,
    ...withRatio(times),
    ...withRatio(peaks),
    Math.max(...results.map(({ blockMs }) => blockMs)),
  );
}
printHead('Slot', 'Largest file', 'Time, ms', 'Longest block, ms');
for (const file of LARGEST_FILES.filter(isPicked)) {
  for (const { ms, blockMs } of await measure(file, [1]))
    printRow(`\`${file.slot}\``, file.label, ms, blockMs);
}
rmSync(folder, { recursive: true });
await site.close();
