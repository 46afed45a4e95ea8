// `npm run bench:files`: the time and the memory of a load, at a usual size and at ten times that.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Slot } from '../../src/core/files/hints.ts';
import type { Snow } from '../../src/index.ts';
import { SCENES } from '../../src/scenes/common/catalog.ts';
import { serveProject } from '../server.ts';
import { LARGE_FILES } from './large-files.ts';
import { launchHere, openPage } from './machines.ts';
import { residentProbe } from './memory.ts';

const SAMPLE_MS = 40;

async function startScene(scene: string): Promise<void> {
  const entry = '/src/index.ts';
  const { createSnow } = await import(entry);
  const options = { scene, autoplay: false, quality: 'low', flakes: { count: 0 } };
  Reflect.set(window, 'snow', await createSnow(new OffscreenCanvas(64, 36), options));
  document.body.append(Object.assign(document.createElement('input'), { type: 'file', id: 'picked' }));
}

async function timeLoad(slot: Slot): Promise<number> {
  const snow: Snow = Reflect.get(window, 'snow');
  await snow.step(0);
  const started = performance.now();
  await snow.load(slot, document.querySelector<HTMLInputElement>('#picked')?.files?.[0] ?? null);
  return performance.now() - started;
}

const site = await serveProject();
const folder = mkdtempSync(join(tmpdir(), 'snow-files-'));
console.log(
  '| Slot | Usual file | Time, ms | At 10× | Ratio | Peak memory, MB | At 10× | Ratio |\n|---|---|---|---|---|---|---|---|',
);
for (const { slot, label, make } of LARGE_FILES) {
  const { browser } = await launchHere(false);
  const page = await openPage(browser, site.url);
  await page.evaluate(
    startScene,
    Object.entries(SCENES).find(([, { slots }]) => slots.includes(slot))?.[0] ?? '',
  );
  const resident = await residentProbe(browser, 'renderer');
  const [times, peaks]: [number[], number[]] = [[], []];
  let idle = 0;
  // The first, tiny load only fetches the decoder and compiles the shaders.
  for (const scale of [0.001, 1, 10]) {
    const path = join(folder, String(scale));
    writeFileSync(path, await make(scale));
    await page.setInputFiles('#picked', path);
    let peak = resident();
    if (scale === 1) idle = peak;
    const sample = (): void => {
      peak = Math.max(peak, resident());
    };
    const sampling = setInterval(sample, SAMPLE_MS);
    times.push(await page.evaluate(timeLoad, slot));
    clearInterval(sampling);
    sample();
    peaks.push(peak - idle);
  }
  await browser.close();
  const cells = ([, usual = 0, large = 0]: number[]): string =>
    `${usual.toFixed(0)} | ${large.toFixed(0)} | ${(large / usual).toFixed(1)}`;
  console.log(`| \`${slot}\` | ${label} | ${cells(times)} | ${cells(peaks)} |`);
}
rmSync(folder, { recursive: true });
await site.close();
