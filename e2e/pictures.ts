// Draws the pictures of the manual into docs/pictures/: all of them, or those named as arguments.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { chromium, type Page } from '@playwright/test';
import { resultsFromJson } from '../src/bench/results.ts';
import type { OptionsPatch } from '../src/index.ts';
import { launchOptions } from './browser.ts';
import { HUT_OBJ } from './hut.ts';
import { fpsSvgOf } from './perf/output.ts';
import { serveProject } from './server.ts';

interface Picture {
  options: OptionsPatch;
  /** One of the app's, under the options. */
  preset?: string;
  /** The text of an OBJ file, and its length in metres. */
  scenery?: { model: string; size: number };
  /** Simulated before the picture is taken. */
  seconds: number;
  /** True to shake it after that, a second before the picture. */
  shaken?: true;
}

const PICTURES: Record<string, Picture> = {
  field: { options: { scene: 'field' }, seconds: 3.3 },
  night: {
    options: { scene: 'field', sun: { elevation: -12 }, camera: { position: [-6.5, 2.8, 5.5] } },
    seconds: 4.8,
  },
  globe: { options: { scene: 'globe', globe: { mode: 'settle' }, seed: 2 }, seconds: 40, shaken: true },
  'globe-at-rest': { options: { scene: 'globe', globe: { mode: 'settle', view: 'close' } }, seconds: 40 },
  campfire: { options: { scene: 'campfire' }, seconds: 2 },
  fireworks: { preset: 'fireworks', options: {}, seconds: 1.2 },
  cannon: { preset: 'snow cannon', options: {}, seconds: 25 },
  storm: {
    preset: 'after the storm',
    options: {
      scene: 'snowfall',
      sphere: { enabled: false },
      sun: { elevation: 11, azimuth: 158 },
      camera: { position: [9, 4, 18], target: [2.5, 1.6, 0], fov: 42 },
    },
    scenery: { model: HUT_OBJ, size: 13.3 },
    seconds: 40,
  },
  postcard: { options: { scene: 'postcard' }, seconds: 10 },
  snowfall: { options: { scene: 'snowfall' }, seconds: 1.5 },
};

async function draw({ preset, options, scenery, seconds, shaken }: Picture): Promise<void> {
  const [entry, presets] = ['/src/index.ts', '/src/app/presets.ts'];
  const { createSnow } = (await import(entry)) as typeof import('../src/index.ts');
  const { PRESETS } = (await import(presets)) as typeof import('../src/app/presets.ts');
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.display = 'block';
  const snow = await createSnow(canvas, {
    ...PRESETS[preset ?? ''],
    ...options,
    autoplay: false,
    quality: 'high',
    size: [1280, 720],
  });
  if (scenery) await snow.load('scenery', new File([scenery.model], 'model.obj'), { size: scenery.size });
  const steps = Math.min(Math.round(20 * seconds), 100);
  await snow.step(seconds / steps, steps);
  if (shaken) {
    snow.shake();
    await snow.step(1 / 20, 20);
  }
  await snow.frame(1 / 60);
}

/** Presets, side by side. */
async function drawWeather(): Promise<void> {
  const [entry, presets] = ['/src/index.ts', '/src/app/presets.ts'];
  const { createSnow } = (await import(entry)) as typeof import('../src/index.ts');
  const { PRESETS } = (await import(presets)) as typeof import('../src/app/presets.ts');
  document.body.style.cssText = 'margin:0;display:grid;grid:auto-flow 359px/repeat(3,1fr);gap:2px';
  for (const name of ['first flakes', 'steady snow', 'graupel shower', 'blizzard', 'thaw', 'clear night']) {
    const canvas = document.body.appendChild(document.createElement('canvas'));
    canvas.style.cssText = 'width:425px;height:359px';
    const snow = await createSnow(canvas, {
      ...PRESETS[name],
      scene: 'field',
      autoplay: false,
      quality: 'high',
      size: [850, 718],
    });
    await snow.step(0.1, 75);
    await snow.frame(0);
  }
}

/** The same workloads as each library draws them, side by side. */
async function drawPeers(): Promise<void> {
  const [catalog, workloads] = ['/src/bench/series.ts', '/src/bench/workloads.ts'];
  const { SERIES } = (await import(catalog)) as typeof import('../src/bench/series.ts');
  const { WORKLOADS } = (await import(workloads)) as typeof import('../src/bench/workloads.ts');
  document.body.style.cssText =
    'margin:0;display:grid;grid:auto-flow/repeat(3,1fr);gap:2px;font:18px/40px sans-serif';
  for (const workload of ['distant', 'close'] as const) {
    for (const name of ['hybrid', 'three-triangles', 'babylon'] as const) {
      const contender = await SERIES[name].start({ workload, size: [1280, 720] });
      await contender.setCount(WORKLOADS[workload].count);
      await contender.run(2);
      const image = await contender.picture?.();
      contender.destroy();
      // A cut from the middle, pixel for pixel: scaling would blur the specks away.
      const canvas = Object.assign(document.createElement('canvas'), { width: 425, height: 308 });
      if (image) canvas.getContext('2d')?.putImageData(image, -427, -206);
      document.body
        .appendChild(document.createElement('div'))
        .append(`${workload}: ${SERIES[name].label}`, canvas);
    }
  }
}

const SHEETS: Record<string, () => Promise<void>> = { weather: drawWeather, peers: drawPeers };

/** The example pages, the seconds for which each runs first, and any wind that blows before that. */
const EXAMPLES: Record<string, [file: string, seconds: number, wind?: number]> = {
  page: ['page', 25],
  street: ['three', 50],
  gale: ['three', 20, 16],
  layer: ['babylon', 15],
};

/** The run that docs/performance.md reports. */
const RESULTS = 'docs/results.json';

const CHARTS: Record<string, () => unknown> = {
  physics: () => import('./physics.ts'),
  fps() {
    writeFileSync('docs/pictures/fps.svg', fpsSvgOf(resultsFromJson(readFileSync(RESULTS), RESULTS)));
    console.log('docs/pictures/fps.svg');
  },
};

/** In the deepest snow. Drifts take many frames to grow, which come sooner in a small window. */
async function blow(page: Page, speed: number): Promise<void> {
  await page.setViewportSize({ width: 160, height: 90 });
  await page.getByRole('slider').first().fill('1', { force: true });
  await page.locator('#wind').fill(String(speed), { force: true });
  await page.waitForTimeout(100_000);
  await page.setViewportSize({ width: 1280, height: 720 });
}

async function photograph(page: Page, siteUrl: string, name: string): Promise<void> {
  const [picture, sheet, example] = [PICTURES[name], SHEETS[name], EXAMPLES[name]];
  await page.goto(siteUrl + (example ? `docs/examples/${example[0]}.html` : 'e2e/support/blank.html'));
  if (picture) await page.evaluate(draw, picture);
  if (sheet) await page.evaluate(sheet);
  if (example?.[2]) await blow(page, example[2]);
  if (example) await page.waitForTimeout(1000 * example[1]);
  if (example && name !== 'page') await page.addStyleTag({ content: 'header { display: none }' });
  await page.screenshot({
    path: `docs/pictures/${name}.jpg`,
    quality: name === 'peers' ? 70 : 90,
    timeout: 300_000,
  });
  console.log(`docs/pictures/${name}.jpg`);
}

const names = Object.keys({ ...PICTURES, ...SHEETS, ...EXAMPLES, ...CHARTS });
const wanted = process.argv.length > 2 ? process.argv.slice(2) : names;
const unknown = wanted.find((name) => !names.includes(name));
if (unknown) {
  console.error(`There is no picture "${unknown}". There are: ${names.join(', ')}.`);
  process.exit(2);
}

const site = await serveProject();
const browser = await chromium.launch(await launchOptions('software'));
mkdirSync('docs/pictures', { recursive: true });
for (const name of wanted.filter((name) => !CHARTS[name])) {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 720 },
    colorScheme: name === 'page' ? 'dark' : 'light',
  });
  await photograph(page, site.url, name);
  await page.close();
}
await browser.close();
await site.close();
for (const name of wanted) await CHARTS[name]?.();
